-- Which pipe-lsp to start: the project's if the user trusts the project, or else the one on $PATH.
local config = require("pipe.config")
local installed = require("pipe.installed")
local trust = require("pipe.trust")

local M = {}

---@param root string?
---@return string
local function find(root)
  local own = installed.server(root)
  return own and trust.state(root) and own.path or "pipe-lsp"
end

---The default `cmd`.
---@param dispatchers vim.lsp.rpc.Dispatchers
---@param resolved? table the first releases of 0.11 do not give it
---@return vim.lsp.rpc.PublicClient
function M.start(dispatchers, resolved)
  local given = resolved or config.get()
  local root = resolved and resolved.root_dir or config.root(0)
  local spawn = { cwd = given.cmd_cwd, env = given.cmd_env, detached = given.detached }
  return vim.lsp.rpc.start({ find(root), "--stdio" }, dispatchers, spawn)
end

---@param root string?
---@return string? program nil if the user starts the server with a function
function M.program(root)
  local command = config.get().cmd
  if command == M.start then
    return find(root)
  end
  return type(command) == "table" and command[1] or nil
end

---The server's own command, for a subcommand to follow.
---@param root string?
---@return string[]? words nil if the program is missing
function M.command(root)
  -- In full, since the caller may run it in another folder.
  local program = vim.fn.exepath(M.program(root) or find(root))
  local words, given = { vim.fs.abspath(program) }, config.get().cmd
  -- A wrapper, such as `npx pipe-lsp --stdio`, keeps its arguments.
  for _, word in ipairs(type(given) == "table" and vim.list_slice(given, 2) or {}) do
    if word == "--stdio" then
      break
    end
    table.insert(words, word)
  end
  return program ~= "" and words or nil
end

---@param root string?
---@return string? message
function M.missing(root)
  local program = M.program(root)
  if not program or vim.fn.executable(program) == 1 then
    return nil
  elseif config.get().cmd == M.start and installed.server(root) then
    return "the project's `pipe-lsp` runs only if you trust the project. See :help :PipeTrust"
  end
  return ("`%s` was not found. See :help pipe-install"):format(program)
end

return M
