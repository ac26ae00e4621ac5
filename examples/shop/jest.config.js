export default { preset: "pipe-lsp-plugin" };
