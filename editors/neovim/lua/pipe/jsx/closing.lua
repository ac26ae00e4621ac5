-- Writes the closing tag after a typed `>`, and the rest of one after `</`.
local config = require("pipe.config")
local indent = require("pipe.indent")
local server = require("pipe.server")

local M = {}

---@param client vim.lsp.Client
---@param buffer integer
local function close(client, buffer)
  local cursor, tick = vim.api.nvim_win_get_cursor(0), vim.b[buffer].changedtick
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  local before = vim.api.nvim_get_current_line():sub(1, column)
  local is_in_closing_tag = vim.endswith(before, "</")
  if not (is_in_closing_tag or before:find("[^|=]>$") or before == ">") then
    return
  end
  local position = vim.lsp.util.make_position_params(0, server.encoding(client)).position
  server.execute(client, buffer, "pipe.closingTag", { position = position }, function(_, result)
    local is_current = vim.api.nvim_get_current_buf() == buffer
      and vim.b[buffer].changedtick == tick
      and vim.fn.mode() == "i"
      and vim.deep_equal(vim.api.nvim_win_get_cursor(0), cursor)
    if not (result and is_current) then
      return
    end
    vim.api.nvim_buf_set_text(buffer, row, column, row, column, { result.text })
    vim.api.nvim_win_set_cursor(0, { row + 1, column + (is_in_closing_tag and #result.text or 0) })
    -- Only a whole closing tag can be lined up with its opening one.
    if before:find("^%s*</$") then
      indent.align()
    end
  end)
end

---@param buffer integer
function M.attach(buffer)
  local group = vim.api.nvim_create_augroup("pipe.closing", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  -- Deleting back to a `>` must not close its tag.
  local typed ---@type string?
  vim.api.nvim_create_autocmd({ "InsertCharPre", "InsertLeave" }, {
    group = group,
    buffer = buffer,
    callback = function(event)
      typed = event.event == "InsertCharPre" and vim.v.char or nil
    end,
  })
  vim.api.nvim_create_autocmd({ "TextChangedI", "TextChangedP" }, {
    group = group,
    buffer = buffer,
    callback = function()
      local client = server.client(buffer)
      if client and (typed == ">" or typed == "/") and config.is_on("pipe_close_tags", buffer) then
        close(client, buffer)
      end
      typed = nil
    end,
  })
end

return M
