-- Finds out whether a JavaScript or TypeScript buffer uses Pipe.
local M = {}

-- Only a text with one of these is worth asking the server about.
local SIGNS = [=[\C|>\|\<\%(def\|composite\)\s\+[[:keyword:]$]\+\s*[(<]]=]
local POLL_MS = 20

---The one wait that counts for each buffer, since a listener can only remove itself.
local newest = {} ---@type table<integer, table?>

---@alias pipe.Connect fun(buffer: integer): vim.lsp.Client?

---@param lines string[]
---@return boolean
local function has_sign(lines)
  -- A NUL would make Vim take a line for a blob.
  local text = table.concat(lines, "\n"):gsub("%z", " ")
  return vim.regex(SIGNS):match_str(text) ~= nil
end

---@param buffer integer
---@param connect pipe.Connect
---@param reply fun(uses_pipe: boolean?, has_sign: boolean) nil if there is no server to tell
function M.ask(buffer, connect, reply)
  if not has_sign(vim.api.nvim_buf_get_lines(buffer, 0, -1, true)) then
    return reply(false, false)
  end
  local client = connect(buffer)
  local function send()
    if not client or client:is_stopped() or not vim.api.nvim_buf_is_loaded(buffer) then
      return reply(nil, true)
    elseif not client.initialized then
      -- No event tells when a client without a buffer is ready.
      return vim.defer_fn(send, POLL_MS)
    end
    local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
    local argument = { uri = vim.uri_from_bufnr(buffer), text = text }
    local params = { command = "pipe.detect", arguments = { argument } }
    client:request("workspace/executeCommand", params, function(_, result)
      reply(result and result.usesPipe, true)
    end)
  end
  send()
end

---Calls `found` once, as soon as the buffer uses Pipe.
---@param buffer integer
---@param connect pipe.Connect
---@param is_wanted fun(): boolean
---@param found fun()
function M.await(buffer, connect, is_wanted, found)
  local wait = { has_sign = true, is_due = false } ---@type table<string, boolean>
  newest[buffer] = wait
  local function check()
    wait.is_due = false
    if newest[buffer] ~= wait or not is_wanted() then
      return
    end
    M.ask(buffer, connect, function(uses_pipe, is_signed)
      wait.has_sign = is_signed
      if uses_pipe and newest[buffer] == wait and is_wanted() then
        newest[buffer] = nil
        found()
      end
    end)
  end
  local function check_soon()
    if not wait.is_due then
      wait.is_due = true
      vim.defer_fn(check, POLL_MS)
    end
  end
  vim.api.nvim_buf_attach(buffer, false, {
    on_reload = check_soon,
    on_lines = function(_, _, _, first, _, last)
      if newest[buffer] ~= wait then
        return true
      end
      -- Any edit may bring a sign out of a comment. Without one, only the new lines can matter.
      if wait.has_sign or has_sign(vim.api.nvim_buf_get_lines(buffer, first, last, false)) then
        check_soon()
      end
    end,
  })
  check()
end

return M
