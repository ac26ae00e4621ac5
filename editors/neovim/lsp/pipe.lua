local binary = require("pipe.binary")

---@type vim.lsp.Config
return {
  cmd = binary.start,
  filetypes = { "pipe", "tpipe", "tpipe-ts", "vue", "svelte" },
  root_markers = { "pipe.toml", "package.json", ".git" },
  -- Given no folder, Neovim goes by the markers.
  root_dir = function(buffer, start)
    require("pipe.components").when_served(buffer, function()
      if not binary.missing(buffer) then
        start()
      end
    end)
  end,
  -- Have diagnostics pushed. Neovim 0.11 pulls them only for a visible buffer that was just opened
  -- or edited, so they would go stale when a setting changes the dialect.
  capabilities = { textDocument = { diagnostic = vim.NIL } },
  handlers = {
    ["workspace/inlayHint/refresh"] = function(_, _, context)
      require("pipe.live").refresh_hints(assert(vim.lsp.get_client_by_id(context.client_id)))
      return vim.NIL
    end,
  },
  commands = {
    ["pipe.evaluate"] = function(command, context)
      local argument = assert(command.arguments)[1] --[[@as { position: lsp.Position }]]
      local client = assert(vim.lsp.get_client_by_id(context.client_id))
      require("pipe.live").evaluate(client, context.bufnr, argument.position)
    end,
  },
}
