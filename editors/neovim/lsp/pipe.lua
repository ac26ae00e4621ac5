local binary = require("pipe.binary")
local live = require("pipe.live")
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
    experimental = { pipeValues = true },
  },
  handlers = {
    ["workspace/inlayHint/refresh"] = function(_, _, context)
      live.refresh_hints(assert(vim.lsp.get_client_by_id(context.client_id)))
      return vim.NIL
    end,
    ["pipe/valuesChanged"] = function(_, params, context)
      local client = vim.lsp.get_client_by_id(context.client_id)
      if client then
        live.values_changed(client, params.uri)
      end
    end,
  },
  commands = {
    -- These ask for arguments and show the console, as :PipeEvaluate does.
    ["pipe.evaluate"] = live.command(function(buffer, argument)
      if argument.runtime == "node" then
        require("pipe.evaluate").run_on_node(buffer, argument)
      else
        require("pipe.evaluate").run_at(buffer, argument.position)
      end
    end),
    ["pipe.showRun"] = live.command(function(buffer, argument)
      require("pipe.values.commands").show_run(buffer, argument.position, argument.step)
    end),
  },
}
