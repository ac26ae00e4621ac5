---@type vim.lsp.Config
return {
  cmd = { "pipe-lsp", "--stdio" },
  filetypes = { "pipe" },
  root_markers = { "pipe.toml", "package.json", ".git" },
  -- Have diagnostics pushed. Neovim 0.11 pulls them only for a visible buffer that was just opened
  -- or edited, so they would go stale when a setting changes the dialect.
  capabilities = { textDocument = { diagnostic = vim.NIL } },
}
