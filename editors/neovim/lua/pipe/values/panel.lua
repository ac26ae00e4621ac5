-- :PipeValues
local folds = require("pipe.values.folds")
local follow = require("pipe.follow")
local keys = require("pipe.values.keys")
local layout = require("pipe.values.rows")
local server = require("pipe.server")
local view = require("pipe.view")

local M = {}

---@class pipe.Panel
---@field source integer
---@field buffer integer
---@field pipelines? pipe.Pipeline[] those on show
---@field wanted table<string, boolean?> the keys of stages that were unfolded
---@field reveal? integer a line of the source, counted from 0, to put the cursor on
---@field cancel? fun()

---@type table<integer, pipe.Panel?> by source buffer
local panels = {}

---@param panel pipe.Panel
---@param text string
---@param group string
local function caption(panel, text, group)
  for _, window in ipairs(vim.fn.win_findbuf(panel.buffer)) do
    view.caption(window, text, group)
  end
end

---@param panel pipe.Panel
local function refresh(panel)
  if panel.cancel then
    panel.cancel()
  end
  local client = server.client(panel.source)
  if not client then
    return caption(panel, "The server is not running.", "PipeError")
  end
  panel.cancel = server.execute(client, panel.source, "pipe.values", {}, function(failure, result)
    if failure then
      return caption(panel, failure.message, "PipeError")
    end
    caption(panel, keys.LEGEND, "PipeNote")
    if not vim.deep_equal(result.pipelines, panel.pipelines) then
      panel.pipelines = result.pipelines
      folds.show(panel.buffer, layout.of(result.pipelines, panel.wanted))
    end
    if panel.reveal then
      folds.reveal(panel.buffer, panel.reveal)
      panel.reveal = nil
    end
  end)
end

---@param panel pipe.Panel
local function fill_unfolded(panel)
  local awaited = folds.awaited()
  for _, key in ipairs(awaited) do
    panel.wanted[key] = true
  end
  if #awaited > 0 and panel.pipelines then
    folds.show(panel.buffer, layout.of(panel.pipelines, panel.wanted))
  end
end

---@param source integer
---@return pipe.Panel
local function create(source)
  local file = vim.fs.basename(vim.api.nvim_buf_get_name(source))
  local buffer = view.create(("pipe://values/%d/%s"):format(source, file))
  local panel = { source = source, buffer = buffer, wanted = {} } ---@type pipe.Panel
  keys.map(buffer)
  -- No event tells that a fold has opened.
  vim.api.nvim_create_autocmd("SafeState", {
    buffer = buffer,
    callback = function()
      fill_unfolded(panel)
    end,
  })
  follow(source, buffer, function()
    refresh(panel)
  end, function()
    panels[source] = nil
    folds.forget(buffer)
    if panel.cancel then
      panel.cancel()
    end
  end)
  return panel
end

---The server says that a buffer's values have changed.
---@param source integer
function M.changed(source)
  local panel = panels[source]
  if panel then
    refresh(panel)
  end
end

function M.open()
  local source = view.source()
  if not server.require(source) then
    return
  end
  local panel = panels[source] or create(source)
  panels[source] = panel
  panel.reveal = source == vim.api.nvim_get_current_buf() and vim.fn.line(".") - 1 or nil
  if vim.fn.bufwinid(panel.buffer) == -1 then
    folds.set_up(view.show(panel.buffer, { split = "right", win = 0, style = "minimal" }))
    panel.pipelines = nil
  end
  vim.api.nvim_set_current_win(vim.fn.bufwinid(panel.buffer))
  refresh(panel)
end

return M
