// The binary carries the npm package's file under this name.
export * from "../../../../../packages/pipe-lsp-plugin/src/parts.js";
