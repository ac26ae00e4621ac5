-- What the keys of :PipeValues do with the row at the cursor.
local commands = require("pipe.values.commands")
local folds = require("pipe.values.folds")
local notify = require("pipe.notify")
local server = require("pipe.server")
local view = require("pipe.view")

local M = {}

M.LEGEND = "<Tab> unfold  <CR> go to  Y copy JSON  [r ]r runs"

---@param row pipe.Row
local function toggle(row)
  if row.pipeline then
    vim.cmd("normal! za")
  end
end

---@param row pipe.Row
local function jump(row)
  local source, target = view.source(), row.stage or row.pipeline
  local client = server.require(source)
  if not target or not client then
    return
  end
  -- Or the source would replace the view.
  vim.api.nvim_set_current_win(view.show(source, { split = "left", win = 0 }))
  local location = { uri = vim.uri_from_bufnr(source), range = target.range }
  vim.lsp.util.show_document(location, server.encoding(client), { focus = true })
end

---@param row pipe.Row
local function copy(row)
  if not row.stage or not row.path then
    return notify("this line has no value to copy.")
  end
  local register, argument = vim.v.register, { range = row.stage.range, path = row.path }
  server.ask(view.source(), "pipe.valueAsJson", argument, function(json)
    vim.fn.setreg(register, json.text, "v")
    if json.isWhole then
      notify("copied as JSON.", vim.log.levels.INFO)
    else
      notify("copied as JSON, but cut: only part of this value was kept.")
    end
  end)
end

---@param buffer integer
function M.map(buffer)
  ---@param key string
  ---@param description string
  ---@param act fun(row: pipe.Row)
  local function map(key, description, act)
    vim.keymap.set("n", key, function()
      local row = folds.at_cursor()
      if row then
        act(row)
      end
    end, { buffer = buffer, nowait = true, desc = description })
  end
  map("<Tab>", "Unfold or fold", toggle)
  map("<CR>", "Go to the stage", jump)
  map("Y", "Copy as JSON", copy)
  map("[r", "Show the previous run", function()
    commands.step(-1)
  end)
  map("]r", "Show the next run", function()
    commands.step(1)
  end)
end

return M
