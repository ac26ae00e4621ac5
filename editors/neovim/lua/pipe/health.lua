-- :checkhealth pipe
local binary = require("pipe.binary")
local config = require("pipe.config")
local installed = require("pipe.installed")
local parser = require("pipe.parser")
local server = require("pipe.server")
local typescript = require("pipe.typescript")

local M = {}

local TIMEOUT_MS = 10000

---The projects that a server runs for, or else the current folder's.
---@return string[]
local function roots()
  local found = {}
  for _, client in ipairs(vim.lsp.get_clients({ name = "pipe" })) do
    table.insert(found, client.root_dir)
  end
  return #found > 0 and found or { config.root(vim.fn.getcwd()) or vim.fn.getcwd() }
end

---@param program string
---@return string? output
local function version_of(program)
  local ran, result = pcall(function()
    return vim.system({ program, "--version" }, { text = true }):wait(TIMEOUT_MS)
  end)
  return ran and result.code == 0 and vim.trim(result.stdout or "") or nil
end

---@param root string
local function check_program(root)
  local program = binary.program(root)
  if not program then
    return vim.health.info("`cmd` is a function, so the binary was not checked")
  elseif vim.fn.executable(program) == 0 then
    return vim.health.error(("`%s` was not found"):format(program), {
      "Install pipe-lsp-plugin in the project, and trust the project: :help pipe-install",
      "Or run `cargo install --locked --path .` in the Pipe repository",
      "Or give its path: :help pipe-settings",
    })
  end
  local version = version_of(program)
  if version then
    vim.health.ok(("%s (%s)"):format(version, vim.fn.exepath(program)))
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

---@param root string
local function check_typescript(root)
  local too_old ---@type pipe.Program?
  local is_held_back = false
  for _, found in ipairs(installed.typescripts(root)) do
    local may_run = not found.folder or next(typescript.limits(root)) == nil
    -- A `tsc` outside a package has no manifest to read.
    if may_run and not found.version then
      found.version = (version_of(found.path) or ""):match("%d+%.%S+")
    end
    if installed.is_too_old(found) then
      too_old = too_old or found
    elseif not may_run then
      is_held_back = true
      local problem = ("%s does not run, since the project is not trusted"):format(found.path)
      vim.health.warn(problem, "Run :PipeTrust in one of its files")
    elseif found.version then
      return vim.health.ok(("TypeScript %s (%s)"):format(found.version, found.path))
    end
  end
  if is_held_back then
    return
  end
  local named = config.setting("typescript", "path")
  local problem = too_old
      and ("TypeScript %s is too old (%s)"):format(too_old.version, too_old.path)
    or named and ("there is no TypeScript at `%s`"):format(named)
    or ("TypeScript was not found for %s"):format(root)
  vim.health.warn(problem, {
    "Run `npm install --save-dev typescript@7` in the project",
    "Or set `typescript.path`: :help pipe-types",
  })
end

---@param root string
local function check_types(root)
  if config.trusted() == false or config.setting("types", "enable") == false then
    return vim.health.info("types are off. See :help pipe-types")
  end
  check_typescript(root)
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
  for _, root in ipairs(roots()) do
    check_program(root)
  end
  if not server.is_enabled() then
    vim.health.warn("the server is off", 'Add `vim.lsp.enable("pipe")` to init.lua')
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "pipe" })) do
    for buffer in vim.spairs(client.attached_buffers) do
      check_dialect(client, buffer)
    end
  end

  vim.health.start("Types")
  for _, root in ipairs(roots()) do
    check_types(root)
  end

  vim.health.start("Tree-sitter")
  check_parser()
end

return M
