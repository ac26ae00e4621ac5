-- :checkhealth pipe
local binary = require("pipe.binary")
local parser = require("pipe.parser")
local server = require("pipe.server")

local M = {}

local TIMEOUT_MS = 10000

local function check_program()
  local client = vim.lsp.get_clients({ name = "pipe" })[1]
  local program = binary.program(client and client.root_dir or vim.fn.getcwd())
  if not program then
    return vim.health.info("`cmd` is a function, so the binary was not checked")
  elseif vim.fn.executable(program) == 0 then
    return vim.health.error(("`%s` was not found"):format(program), {
      "Install pipe-lsp-plugin in the project, and trust the project: :help pipe-install",
      "Or run `cargo install --locked --path .` in the Pipe repository",
      "Or give its path: :help pipe-settings",
    })
  end
  local ran, result = pcall(function()
    return vim.system({ program, "--version" }, { text = true }):wait(TIMEOUT_MS)
  end)
  if ran and result.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(result.stdout or ""), vim.fn.exepath(program)))
  else
    vim.health.error(("`%s --version` failed"):format(program), "Install it again")
  end
end

---@param client vim.lsp.Client
---@param buffer integer
local function check_dialect(client, buffer)
  local file = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":~:.")
  local params = server.command(buffer, "pipe.dialect", {})
  local reply = client:request_sync("workspace/executeCommand", params, TIMEOUT_MS, buffer)
  local choice = reply and reply.result
  if not choice then
    return vim.health.warn(("%s: the server gave no dialect"):format(file))
  end
  local topic = choice.topic and (", topic `%s`"):format(choice.topic) or ""
  vim.health.ok(("%s: dialect `%s`%s (%s)"):format(file, choice.dialect, topic, choice.reason))
end

-- Only the settings: the server finds TypeScript itself, and says so when it cannot.
local function check_types()
  local client = vim.lsp.get_clients({ name = "pipe" })[1]
  local config = client and client.config or vim.tbl_get(vim.lsp.config --[[@as table]], "pipe")
  local function setting(...)
    return vim.tbl_get(config or {}, "settings", "pipe", ...)
  end
  local trusted = vim.tbl_get(config or {}, "init_options", "trusted") ~= false
  if not trusted or setting("types", "enable") == false then
    return vim.health.info("types are off. See :help pipe-types")
  end
  local path = setting("typescript", "path") or ""
  local source = path ~= "" and ("`%s`"):format(path) or "the project's `node_modules` or $PATH"
  vim.health.info(("types are on, from %s, if TypeScript 7 is there"):format(source))
end

local function check_parser()
  local state, reason = parser.state_of_all()
  if state == "ready" then
    return vim.health.ok("the parsers and their queries load")
  end
  local advice = { "Run :PipeBuild" }
  if not parser.has_compiler() then
    table.insert(advice, 1, "Install a C compiler, or set $CC")
  end
  if state == "absent" then
    vim.health.warn("a parser is not built, so colours are approximate", advice)
  else
    vim.health.error(("a parser does not load: %s"):format(reason), advice)
  end
end

function M.check()
  vim.health.start("Language server")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Pipe needs Neovim 0.11")
  end
  check_program()
  if not server.is_enabled() then
    vim.health.warn("the server is off", 'Add `vim.lsp.enable("pipe")` to init.lua')
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "pipe" })) do
    for buffer in vim.spairs(client.attached_buffers) do
      check_dialect(client, buffer)
    end
  end

  vim.health.start("Types")
  check_types()

  vim.health.start("Tree-sitter")
  check_parser()
end

return M
