-- Finds the language server, and sends it commands.
local binary = require("pipe.binary")
local components = require("pipe.components")
local config = require("pipe.config")
local filetypes = require("pipe.filetypes")
local notify = require("pipe.notify")

local M = {}

---@param client vim.lsp.Client
---@return "utf-8"|"utf-16"|"utf-32"
function M.encoding(client)
  return client.offset_encoding --[[@as "utf-8"|"utf-16"|"utf-32"]]
end

---@return boolean
function M.is_enabled()
  -- The first releases of 0.11 cannot tell.
  return not vim.lsp.is_enabled or vim.lsp.is_enabled("pipe")
end

---Neovim only logs a missing binary, which leaves a new user with nothing to go on.
function M.warn_if_missing()
  local buffer = vim.api.nvim_get_current_buf()
  -- Later, so that the file's own message does not cover it.
  vim.schedule(function()
    local message = M.is_enabled()
      and vim.api.nvim_buf_is_valid(buffer)
      and binary.missing(config.root(buffer))
    if message then
      vim.notify_once("Pipe: " .. message, vim.log.levels.WARN)
    end
  end)
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = "pipe", bufnr = buffer })[1]
end

---As `client`, but tells the user what to do if there is none.
---@param buffer integer
---@return vim.lsp.Client?
function M.require(buffer)
  local client = M.client(buffer)
  if client then
    return client
  elseif components.is_component(buffer) and not components.has_pipeline(buffer) then
    notify("this component has no pipeline.")
  elseif not (filetypes.of(buffer) or components.is_component(buffer)) then
    notify("this is not a Pipe buffer. See :help pipe-javascript")
  elseif not M.is_enabled() then
    notify('the server is off. Add vim.lsp.enable("pipe") to init.lua.')
  else
    notify(
      binary.missing(config.root(buffer))
        or "the server is not running. :edit starts it; see :checkhealth pipe"
    )
  end
end

---@param buffer integer
---@param name string
---@param argument table without `uri`
---@return lsp.ExecuteCommandParams
function M.command(buffer, name, argument)
  local uri = { uri = vim.uri_from_bufnr(buffer) }
  return { command = name, arguments = { vim.tbl_extend("error", argument, uri) } }
end

---Sends a command. `reply` is never called once it is cancelled.
---@param client vim.lsp.Client
---@param buffer integer
---@param name string
---@param argument table without `uri`
---@param reply fun(failure: lsp.ResponseError?, result: any)
---@return fun() cancel
function M.execute(client, buffer, name, argument, reply)
  local pending = true
  local params = M.command(buffer, name, argument)
  local sent, id = client:request("workspace/executeCommand", params, function(failure, result)
    if pending then
      pending = false
      reply(failure, result)
    end
  end, buffer)
  if not sent then
    pending = false
    reply({ code = -32603, message = "The server is not running. :edit starts it." })
  end
  return function()
    if pending and id and client.requests[id] then
      client:cancel_request(id)
    end
    pending = false
  end
end

---Sends a command for the user, and tells them if it fails.
---@param buffer integer
---@param name string
---@param argument table without `uri`
---@param reply? fun(result: any)
function M.ask(buffer, name, argument, reply)
  local client = M.require(buffer)
  if not client then
    return
  end
  M.execute(client, buffer, name, argument, function(failure, result)
    if failure then
      notify(failure.message)
    elseif reply then
      reply(result)
    end
  end)
end

return M
