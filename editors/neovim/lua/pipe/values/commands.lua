-- The commands that choose which values a buffer shows.
local folds = require("pipe.values.folds")
local layout = require("pipe.values.rows")
local notify = require("pipe.notify")
local server = require("pipe.server")
local view = require("pipe.view")

local M = {}

M.SWITCHES = { "on", "off" }

---@param buffer integer
---@param position lsp.Position
---@param step integer -1, 1, or 0 for the summary of all runs
function M.show_run(buffer, position, step)
  server.ask(buffer, "pipe.showRun", { position = position, step = step }, function(runs)
    notify(layout.runs(runs) .. ".", vim.log.levels.INFO)
  end)
end

---:PipePreviousRun and :PipeNextRun
---@param step integer
function M.step(step)
  local source, row = view.source(), folds.at_cursor()
  local client = server.require(source)
  if not client then
    return
  elseif row and row.pipeline then
    M.show_run(source, assert(row.pipeline.stages[1]).range.start, step)
  elseif source == vim.api.nvim_get_current_buf() then
    M.show_run(source, vim.lsp.util.make_position_params(0, server.encoding(client)).position, step)
  else
    notify("put the cursor on a pipeline.")
  end
end

---:PipeEvaluateAsYouType
---@param switch string empty for the opposite of now
function M.as_you_type(switch)
  if switch ~= "" and not vim.list_contains(M.SWITCHES, switch) then
    return notify(("there is no choice `%s`. Use on or off."):format(switch))
  end
  local argument = switch == "" and {} or { on = switch == "on" }
  server.ask(view.source(), "pipe.evaluateAsYouType", argument, function(result)
    local state = result.on and "on" or "off"
    notify(("evaluation as you type is %s for this buffer."):format(state), vim.log.levels.INFO)
  end)
end

---:PipeClearValues
function M.clear()
  server.ask(view.source(), "pipe.clearValues", {})
end

return M
