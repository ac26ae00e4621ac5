-- :PipeDesugar
local follow = require("pipe.follow")
local notify = require("pipe.notify")
local server = require("pipe.server")
local view = require("pipe.view")

local M = {}

local FORMS = { "js", "nested", "do", "dummy" }
-- A component stays a component.
local DESUGARED = { pipe = "javascript", tpipe = "typescriptreact", ["tpipe-ts"] = "typescript" }

---@class pipe.Desugared
---@field source integer
---@field buffer integer
---@field form string
---@field cancel? fun()

---@type table<integer, pipe.Desugared?> by source buffer
local views = {}

---@param desugared pipe.Desugared
---@param text string
---@param group string
local function caption(desugared, text, group)
  for _, window in ipairs(vim.fn.win_findbuf(desugared.buffer)) do
    view.caption(window, text, group)
  end
end

---@param desugared pipe.Desugared
local function refresh(desugared)
  if desugared.cancel then
    desugared.cancel()
  end
  local client = server.client(desugared.source)
  if not client then
    return caption(desugared, "The server is not running.", "PipeError")
  end

  local function reply(failure, result)
    if failure then
      -- The last good text stays, since code is broken for most of the time that it is typed.
      return caption(desugared, failure.message, "PipeError")
    end
    view.write(desugared.buffer, vim.split(result.text:gsub("\r?\n$", ""), "\r?\n"))
    caption(desugared, "Desugared: " .. desugared.form, "PipeHeading")
  end
  local argument = { form = desugared.form }
  desugared.cancel = server.execute(client, desugared.source, "pipe.desugar", argument, reply)
end

---@param source integer
---@param form string
---@return pipe.Desugared
local function create(source, form)
  local file = vim.fs.basename(vim.api.nvim_buf_get_name(source))
  local buffer = view.create(("pipe://desugared/%d/%s"):format(source, file))
  local desugared = { source = source, buffer = buffer, form = form } ---@type pipe.Desugared
  follow(source, buffer, function()
    refresh(desugared)
  end, function()
    views[source] = nil
    if desugared.cancel then
      desugared.cancel()
    end
  end)
  return desugared
end

---@param lead string
---@return string[]
function M.complete(lead)
  return vim.tbl_filter(function(form)
    return vim.startswith(form, lead)
  end, FORMS)
end

---@param form string empty for `js`
function M.open(form)
  form = form == "" and "js" or form
  if not vim.list_contains(FORMS, form) then
    return notify(("there is no form `%s`. Use %s."):format(form, table.concat(FORMS, ", ")))
  end
  -- In the view itself, the command changes its form.
  local source = view.source()
  if not (views[source] or server.require(source)) then
    return
  end
  local desugared = views[source] or create(source, form)
  views[source] = desugared
  desugared.form = form
  view.show(desugared.buffer, { split = "right", win = 0 })
  local filetype = vim.bo[desugared.source].filetype
  vim.bo[desugared.buffer].filetype = DESUGARED[filetype] or filetype
  refresh(desugared)
end

return M
