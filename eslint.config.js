import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";

// What tree-sitter defines before it runs a grammar.
const GRAMMAR_DSL = "alias choice field grammar optional prec repeat repeat1 reserved seq token".split(" ");

export default [
  // Fixtures are wrong on purpose, and an example project lints itself.
  { ignores: ["target/", "tests/binary/", "examples/", "editors/vscode/{dist,test-results}/"] },
  js.configs.recommended,
  {
    files: ["bench/**", "server/src/eval/node/**", "editors/vscode/**/*.mjs"],
    languageOptions: { globals: globals.node },
  },
  {
    files: ["tree-sitter-pipe/**/*.js"],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_DSL.map((name) => [name, "readonly"])) },
    rules: { eqeqeq: "error", "prefer-const": "error" },
  },
  ...ts.config({
    files: ["editors/vscode/src/**/*.ts"],
    extends: ts.configs.recommendedTypeChecked,
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  }),
];
