-- Decides which buffers the server joins, and starts it again when what it may run has changed.
local binary = require("pipe.binary")
local components = require("pipe.components")
local config = require("pipe.config")
local filetypes = require("pipe.filetypes")
local takeover = require("pipe.takeover")
local trust = require("pipe.trust")
local typescript = require("pipe.typescript")

local M = {}

-- What each server was allowed when it started, by its configuration.
local allowed = setmetatable({}, { __mode = "k" }) ---@type table<table, table?>

---@param root string?
---@return table
local function allowance(root)
  return { program = binary.program(root), limits = typescript.limits(root) }
end

---@return boolean has_stopped_any
local function stop_outdated()
  local has_stopped = false
  for _, client in ipairs(vim.lsp.get_clients({ name = "pipe", _uninitialized = true })) do
    local before = allowed[client.config]
    if before and not vim.deep_equal(before, allowance(client.root_dir)) then
      for buffer in pairs(client.initialized and client.attached_buffers or {}) do
        vim.lsp.buf_detach_client(buffer, client.id)
      end
      allowed[client.config], has_stopped = nil, true
      client:stop()
    end
  end
  return has_stopped
end

---Acts on a new answer about trust.
function M.restart()
  stop_outdated()
  if vim.fn.exists("#nvim.lsp.enable#FileType") == 1 then
    vim.cmd.doautoall("<nomodeline> nvim.lsp.enable FileType")
  end
end

---Acts on programs that were installed or removed while a server ran.
function M.reconsider()
  if stop_outdated() then
    M.restart()
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "pipe" })) do
    if next(client.attached_buffers) then
      trust.ask_once(client.root_dir, M.restart)
    end
  end
end

---The server for a buffer's project, which need not serve that buffer.
---@param buffer integer
---@return vim.lsp.Client? client perhaps still starting
function M.project_client(buffer)
  local given = vim.deepcopy(config.get()) --[[@as table]]
  given.name = "pipe"
  given.root_dir = type(given.root_dir) == "string" and given.root_dir or config.root(buffer)
  if binary.missing(given.root_dir) then
    return trust.ask_once(given.root_dir, M.restart)
  end
  local options = { attach = false, reuse_client = given.reuse_client }
  local id = vim.lsp.start(given --[[@as vim.lsp.ClientConfig]], options)
  return id and vim.lsp.get_client_by_id(id)
end

---The default `root_dir`.
---@param buffer integer
---@param start fun(root: string?)
function M.when_served(buffer, start)
  local function serve()
    local root = config.root(buffer)
    if binary.missing(root) then
      trust.ask_once(root, M.restart)
    else
      start(root)
    end
  end
  if filetypes.counterparts[vim.bo[buffer].filetype] then
    takeover.watch(buffer, M.project_client, serve)
  else
    components.when_served(buffer, serve)
  end
end

---The default `before_init`.
---@param params lsp.InitializeParams
---@param resolved vim.lsp.ClientConfig
function M.before_init(params, resolved)
  typescript.impose(params, resolved)
  allowed[resolved] = allowance(resolved.root_dir)
end

---A `root_dir` of the user's lets every JavaScript buffer in, so each is sent out to wait.
---@param client vim.lsp.Client
---@param buffer integer
local function send_out(client, buffer)
  if vim.lsp.buf_is_attached(buffer, client.id) then
    vim.lsp.buf_detach_client(buffer, client.id)
    local function connect()
      return client
    end
    takeover.watch(buffer, connect, function()
      vim.lsp.buf_attach_client(buffer, client.id)
    end)
  end
end

---@param client vim.lsp.Client that has just attached
---@param buffer integer
---@return boolean stays
function M.admit(client, buffer)
  local is_plain = filetypes.counterparts[vim.bo[buffer].filetype] and not filetypes.of(buffer)
  if is_plain and config.get().root_dir ~= M.when_served then
    takeover.after_attaching(send_out, client, buffer)
    return false
  end
  trust.ask_once(client.root_dir, M.restart)
  typescript.tell_if_missing(client.root_dir)
  return true
end

return M
