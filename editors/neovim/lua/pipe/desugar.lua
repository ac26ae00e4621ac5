-- :PipeDesugar
local notify = require("pipe.notify")
local server = require("pipe.server")
local view = require("pipe.view")

local M = {}

local FORMS = { "js", "nested", "do", "dummy" }
-- A component stays a component.
local DESUGARED = { pipe = "javascript", tpipe = "typescriptreact", ["tpipe-ts"] = "typescript" }
local DEBOUNCE_MS = 150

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

---Keeps the view up to date for as long as both buffers last.
---@param desugared pipe.Desugared
local function follow(desugared)
  local source, buffer = desugared.source, desugared.buffer
  local group = vim.api.nvim_create_augroup("pipe.desugar." .. source, {})
  local timer = assert(vim.uv.new_timer())
  local refresh_if_open = vim.schedule_wrap(function()
    if views[source] == desugared then
      refresh(desugared)
    end
  end)

  -- LspNotify also covers edits made from another window, a reload and a restarted server.
  vim.api.nvim_create_autocmd("LspNotify", {
    group = group,
    callback = function()
      timer:start(DEBOUNCE_MS, 0, refresh_if_open)
    end,
  })
  vim.api.nvim_create_autocmd({ "BufDelete", "BufWipeout" }, {
    group = group,
    buffer = source,
    callback = vim.schedule_wrap(function()
      if vim.api.nvim_buf_is_valid(buffer) then
        vim.api.nvim_buf_delete(buffer, { force = true })
      end
    end),
  })
  vim.api.nvim_create_autocmd("BufWipeout", {
    group = group,
    buffer = buffer,
    callback = function()
      views[source] = nil
      timer:close()
      if desugared.cancel then
        desugared.cancel()
      end
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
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
  local current = vim.api.nvim_get_current_buf()
  -- In the view itself, the command changes its form.
  local desugared = views[vim.b[current].pipe_source or current]
  if not desugared then
    if not server.require(current) then
      return
    end
    local file = vim.fs.basename(vim.api.nvim_buf_get_name(current))
    local buffer = view.create(("pipe://desugared/%d/%s"):format(current, file))
    desugared = { source = current, buffer = buffer, form = form }
    views[current] = desugared
    vim.b[buffer].pipe_source = current
    follow(desugared)
  end
  desugared.form = form
  view.show(desugared.buffer, { split = "right", win = 0 })
  local filetype = vim.bo[desugared.source].filetype
  vim.bo[desugared.buffer].filetype = DESUGARED[filetype] or filetype
  refresh(desugared)
end

return M
