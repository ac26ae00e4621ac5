import js from "@eslint/js";
import globals from "globals";

export default [
  // The grammar and the editors lint themselves, and fixtures are wrong on purpose.
  { ignores: ["target/", "tree-sitter-pipe/", "editors/", "tests/binary/"] },
  js.configs.recommended,
  { files: ["bench/**", "server/src/eval/node/**"], languageOptions: { globals: globals.node } },
];
