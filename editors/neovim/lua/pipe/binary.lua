-- Which pipe-lsp to start: the project's if the user trusts the project, or else the one on $PATH.
local M = {}

local PACKED = "node_modules/pipe-lsp-plugin/bin/pipe-lsp"
  .. (vim.fn.has("win32") == 1 and ".exe" or "")

-- Neovim remembers "allow" and "deny", but after "ignore" it would ask again for each buffer.
---@type table<string, boolean>
local answers = {}

---@param folder string
---@return boolean
local function is_trusted(folder)
  if answers[folder] == nil then
    answers[folder] = false
    answers[folder] = vim.secure.read(folder) ~= nil
  end
  return answers[folder]
end

---@return table
local function configured()
  return vim.tbl_get(vim.lsp.config --[[@as table]], "pipe") or {}
end

---@param root string?
---@param config table
---@return string
local function find(root, config)
  if root and vim.tbl_get(config, "init_options", "trusted") ~= false then
    for folder in vim.fs.parents(vim.fs.joinpath(root, "package.json")) do
      local packed = vim.fs.joinpath(folder, PACKED)
      if vim.fn.executable(packed) == 1 then
        return is_trusted(folder) and packed or "pipe-lsp"
      end
    end
  end
  return "pipe-lsp"
end

---@param source integer|string a buffer or a path
---@return string?
local function root_of(source)
  return vim.fs.root(source, configured().root_markers or {})
end

---The default `cmd`.
---@param dispatchers vim.lsp.rpc.Dispatchers
---@param config? table the first releases of 0.11 do not give it
---@return vim.lsp.rpc.PublicClient
function M.start(dispatchers, config)
  local given = config or configured()
  local root = config and config.root_dir or root_of(0)
  local spawn = { cwd = given.cmd_cwd, env = given.cmd_env, detached = given.detached }
  return vim.lsp.rpc.start({ find(root, given), "--stdio" }, dispatchers, spawn)
end

---@param source integer|string a buffer or a path
---@return string? program nil if the user starts the server with a function
function M.program(source)
  local config = configured()
  if config.cmd == M.start then
    return find(root_of(source), config)
  end
  return type(config.cmd) == "table" and config.cmd[1] or nil
end

---@param buffer integer
---@return string? message
function M.missing(buffer)
  local program = M.program(buffer)
  if program and vim.fn.executable(program) == 0 then
    return ("`%s` was not found. See :help pipe-install"):format(program)
  end
end

return M
