-- Read-only windows for the server's answers.
local M = {}

local namespace = vim.api.nvim_create_namespace("pipe.view")

---A piece of a line, and its highlight group.
---@alias pipe.Chunk [string, string?]

---@return integer buffer the current one, or in a window of ours the one that it is about
function M.source()
  local source = vim.b.pipe_source
  return source and vim.api.nvim_buf_is_valid(source) and source or vim.api.nvim_get_current_buf()
end

---@param name? string
---@return integer buffer which is wiped when its last window closes
function M.create(name)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, name or "")
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].undolevels = -1
  -- A program's output must not set options.
  vim.bo[buffer].modeline = false
  vim.keymap.set("n", "q", "<Cmd>bwipeout!<CR>", { buffer = buffer, nowait = true, desc = "Close" })
  return buffer
end

---Shows a buffer in this tab, without moving the cursor.
---@param buffer integer
---@param place vim.api.keyset.win_config
---@return integer window
function M.show(buffer, place)
  local window = vim.fn.bufwinid(buffer)
  return window ~= -1 and window or vim.api.nvim_open_win(buffer, false, place)
end

---@param buffer integer
---@param lines string[]
function M.write(buffer, lines)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
end

---@param buffer integer
---@param lines pipe.Chunk[][]
function M.paint(buffer, lines)
  local texts, marks = {}, {}
  for row, chunks in ipairs(lines) do
    local text = ""
    for _, chunk in ipairs(chunks) do
      if chunk[2] then
        table.insert(
          marks,
          { row - 1, #text, { end_col = #text + #chunk[1], hl_group = chunk[2] } }
        )
      end
      text = text .. chunk[1]
    end
    texts[row] = text
  end
  M.write(buffer, texts)
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, mark[1], mark[2], mark[3])
  end
end

---Sets the line above a window's text.
---@param window integer
---@param text string
---@param group string
function M.caption(window, text, group)
  -- 'winbar' would run a `%{…}` in the text.
  local literal = text:gsub("%c", " "):gsub("%%", "%%%%")
  vim.wo[window][0].winbar = ("%%#%s#%s%%<"):format(group, literal)
end

return M
