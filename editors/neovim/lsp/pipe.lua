local binary = require("pipe.binary")
local startup = require("pipe.startup")

---@type vim.lsp.Config
return {
  cmd = binary.start,
  filetypes = {
    "pipe",
    "tpipe",
    "tpipe-ts",
    -- `root_dir` lets these in only if they use Pipe.
    "javascript",
    "javascriptreact",
    "typescript",
    "typescriptreact",
    "vue",
    "svelte",
  },
  root_markers = { "pipe.toml", "package.json", ".git" },
  root_dir = startup.when_served,
  before_init = startup.before_init,
  capabilities = {
    -- Have diagnostics pushed. Neovim 0.11 pulls them only for a visible buffer that was just
    -- opened or edited, so they would go stale when a setting changes the dialect.
    textDocument = { diagnostic = vim.NIL, linkedEditingRange = { dynamicRegistration = false } },
    workspace = { fileOperations = { willRename = true, didRename = true } },
  },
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
