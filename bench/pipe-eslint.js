// The rules of babel-eslint.js, with our parser.

import js from "@eslint/js";
import pipe from "pipe-lsp-plugin/eslint";

export default [js.configs.recommended, pipe.configs.recommended];
