-- Keeps the names of an opening and a closing tag alike while one of them is edited.
local config = require("pipe.config")
local server = require("pipe.server")

local M = {}

local METHOD = "textDocument/linkedEditingRange"
local NAME = "[%w_$.:\128-\255-]*"
local PATIENCE_MS = 500

local namespace = vim.api.nvim_create_namespace("pipe.linked")

---What both names were when last alike, by buffer. Two extmarks say where they are.
local names = {} ---@type table<integer, string?>

---@class pipe.TagName
---@field row integer
---@field first integer
---@field last integer
---@field text string

---@param buffer integer
local function unlink(buffer)
  names[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---@param buffer integer
---@return pipe.TagName[] those that still stand in a tag
local function linked(buffer)
  local found = {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, {})) do
    local row, first = mark[2], mark[3]
    local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
    local text = line:match("^" .. NAME, first + 1) or ""
    local is_pushed_away = text == "" and line:find("^%s+[%w_$]+%s*>", first + 1)
    if line:sub(1, first):find(#found == 0 and "<$" or "</$") and not is_pushed_away then
      table.insert(found, { row = row, first = first, last = first + #text, text = text })
    end
  end
  return found
end

---@param buffer integer
local function mirror(buffer)
  if not names[buffer] then
    return
  end
  local opening, closing = unpack(linked(buffer))
  if not opening or not closing then
    return unlink(buffer)
  end
  local is_opening_edited = opening.text ~= names[buffer]
  local edited = is_opening_edited and opening or closing
  local other = is_opening_edited and closing or opening
  if edited.text ~= other.text then
    -- Straight after an undo this fails, and the text must stay as it was restored.
    if other.text ~= names[buffer] or not pcall(vim.cmd.undojoin) then
      return unlink(buffer)
    end
    vim.api.nvim_buf_set_text(
      buffer,
      other.row,
      other.first,
      other.row,
      other.last,
      { edited.text }
    )
  end
  names[buffer] = edited.text
end

---Links the name at the cursor to its partner, and no other.
---@param buffer integer
---@param is_urgent boolean whether an edit is about to follow
local function link(buffer, is_urgent)
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  for _, name in ipairs(linked(buffer)) do
    if name.row == row and name.first <= column and column <= name.last then
      return
    end
  end
  unlink(buffer)
  local client = server.client(buffer)
  local is_in_name = vim.api.nvim_get_current_line():sub(1, column):find("</?" .. NAME .. "$")
  if not client or not is_in_name or not client:supports_method(METHOD) then
    return
  end
  local tick, encoding, is_answered = vim.b[buffer].changedtick, server.encoding(client), false
  local params = vim.lsp.util.make_position_params(0, encoding)
  client:request(METHOD, params, function(_, result)
    is_answered = true
    if
      not (result and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick)
    then
      return
    end
    unlink(buffer)
    for _, range in ipairs(result.ranges) do
      local at = range.start
      local line = assert(vim.api.nvim_buf_get_lines(buffer, at.line, at.line + 1, true)[1])
      local first = vim.str_byteindex(line, encoding, at.character, false)
      vim.api.nvim_buf_set_extmark(buffer, namespace, at.line, first, { right_gravity = false })
      names[buffer] = line:match("^" .. NAME, first + 1)
    end
  end, buffer)
  if is_urgent then
    vim.wait(PATIENCE_MS, function()
      return is_answered
    end, 1)
  end
end

---@param buffer integer
function M.attach(buffer)
  local group = vim.api.nvim_create_augroup("pipe.linked", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  unlink(buffer)
  local events = { "CursorMoved", "CursorMovedI", "ModeChanged", "TextChanged", "TextChangedI" }
  vim.api.nvim_create_autocmd(events, {
    group = group,
    buffer = buffer,
    callback = function(event)
      -- An open menu has its own idea of where the word begins.
      if not config.is_on("pipe_link_tags", buffer) or vim.fn.pumvisible() == 1 then
        return
      end
      mirror(buffer)
      -- Keys may come faster than the server's answer, as they do in a macro.
      local is_urgent = vim.list_contains({ "n:no", "n:i", "n:v" }, event.match)
      if is_urgent or vim.startswith(event.event, "CursorMoved") then
        link(buffer, is_urgent)
      end
    end,
  })
end

return M
