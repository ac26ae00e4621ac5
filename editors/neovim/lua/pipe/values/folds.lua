-- Shows rows in Neovim's own folds, and keeps the folds and the cursor through a refresh.
local layout = require("pipe.values.rows")
local view = require("pipe.view")

local M = {}

---@class pipe.Tree
---@field rows pipe.Row[]
---@field is_open table<string, boolean?> by key; outlives a row that another run lacks

---@type table<integer, pipe.Tree?> by buffer
local trees = {}

---@param line integer of the current buffer
---@return pipe.Row?
local function row_at(line)
  local tree = trees[vim.api.nvim_get_current_buf()]
  return tree and tree.rows[line]
end

---@return pipe.Row? row nil outside the view
function M.at_cursor()
  -- The cursor may rest on any line of a closed fold.
  local fold = vim.fn.foldclosed(".")
  return row_at(fold == -1 and vim.fn.line(".") or fold)
end

---'foldexpr'
---@return string|integer
function M.level()
  local row = row_at(vim.v.lnum)
  if not row then
    return 0
  end
  return row.is_fold and (">" .. row.depth + 1) or row.depth
end

---'foldtext'
---@return pipe.Chunk[]
function M.text()
  local row = row_at(vim.v.foldstart)
  local chunks = vim.list_slice(row and row.chunks or { { "" } })
  chunks[2] = { layout.CLOSED, "PipeNote" }
  return chunks
end

---@param window integer
function M.set_up(window)
  local options = vim.wo[window][0]
  options.foldexpr = "v:lua.require'pipe.values.folds'.level()"
  options.foldtext = "v:lua.require'pipe.values.folds'.text()"
  options.foldmethod, options.foldenable, options.foldminlines = "expr", true, 1
  options.fillchars, options.winhighlight = "fold: ,eob: ", "Folded:PipeFolded"
  options.wrap = false
end

---Visits each fold that no closed fold hides in the current window.
---@param rows pipe.Row[]
---@param visit fun(row: pipe.Row, line: integer)
local function each_visible(rows, visit)
  local line = 1
  while rows[line] do
    if rows[line].is_fold then
      visit(rows[line], line)
    end
    line = math.max(line, vim.fn.foldclosedend(line)) + 1
  end
end

---@param tree pipe.Tree
---@return fun() restore to call in the same window, once the tree has its new rows
local function remember(tree)
  each_visible(tree.rows, function(row, line)
    tree.is_open[row.key] = vim.fn.foldclosed(line) == -1
  end)
  local place, is_open = vim.fn.winsaveview(), vim.deepcopy(tree.is_open)
  local top, current = tree.rows[place.topline], tree.rows[place.lnum]
  return function()
    -- Setting it computes the folds anew, even in Insert mode.
    vim.wo[0][0].foldmethod = "expr"
    vim.cmd("silent! %foldclose!")
    each_visible(tree.rows, function(row, line)
      if vim.F.if_nil(is_open[row.key], row.depth == 0) then
        vim.cmd.foldopen({ range = { line } })
      end
    end)
    for line, row in ipairs(tree.rows) do
      place.topline = top and top.key == row.key and line or place.topline
      place.lnum = current and current.key == row.key and line or place.lnum
    end
    vim.fn.winrestview(place)
  end
end

---@param buffer integer
---@param rows pipe.Row[]
function M.show(buffer, rows)
  local tree = trees[buffer] or { rows = {}, is_open = {} }
  trees[buffer] = tree
  local restores = {}
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_call(window, function()
      restores[window] = remember(tree)
    end)
  end
  tree.rows = rows
  view.paint(
    buffer,
    vim.tbl_map(function(row)
      return row.chunks
    end, rows)
  )
  for window, restore in pairs(restores) do
    vim.api.nvim_win_call(window, restore)
  end
end

---Puts the cursor on the first stage that reaches a line of the source.
---@param buffer integer
---@param source_line integer counted from 0
function M.reveal(buffer, source_line)
  local tree, window = trees[buffer], vim.fn.bufwinid(buffer)
  for line, row in ipairs(window ~= -1 and tree and tree.rows or {}) do
    if row.stage and row.stage.range["end"].line >= source_line then
      return vim.api.nvim_win_set_cursor(window, { line, 0 })
    end
  end
end

---@return string[] keys of the stages that the current window shows unfolded, without their parts
function M.awaited()
  local keys, line, last = {}, vim.fn.line("w0"), vim.fn.line("w$")
  while line <= last do
    local row, fold_end = row_at(line), vim.fn.foldclosedend(line)
    if row and row.awaits and fold_end == -1 then
      table.insert(keys, row.awaits)
    end
    line = math.max(line, fold_end) + 1
  end
  return keys
end

---@param buffer integer
function M.forget(buffer)
  trees[buffer] = nil
end

return M
