-- Ties a view to its source buffer, for as long as both last.
local DEBOUNCE_MS = 150

---@param source integer
---@param buffer integer the view
---@param refresh fun() called after edits
---@param closed fun() called when the view is gone
return function(source, buffer, refresh, closed)
  local group = vim.api.nvim_create_augroup("pipe.follow." .. buffer, {})
  local timer = assert(vim.uv.new_timer())
  local refresh_if_open = vim.schedule_wrap(function()
    if vim.api.nvim_buf_is_valid(buffer) then
      refresh()
    end
  end)
  vim.b[buffer].pipe_source = source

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
      timer:close()
      closed()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
end
