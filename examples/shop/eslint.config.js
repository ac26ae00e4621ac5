import js from "@eslint/js";
import pipe from "pipe-lsp-plugin/eslint";
import ts from "typescript-eslint";

export default [
  { ignores: ["coverage/", "dist/"] },
  js.configs.recommended,
  ...ts.configs.recommended,
  pipe.configs.recommended,
  {
    files: ["test/**"],
    languageOptions: { globals: { test: "readonly", expect: "readonly" } },
  },
];
