-- Vue and Svelte buffers keep their own tools. The server joins in where one holds a `|>`.
local M = {}

---@param buffer integer
---@return boolean
function M.is_component(buffer)
  return vim.list_contains({ "vue", "svelte" }, vim.bo[buffer].filetype)
end

---@param buffer integer
---@return boolean
function M.has_pipeline(buffer)
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  return table.concat(lines, "\n"):find("|>", 1, true) ~= nil
end

---Calls `start` at once, but for a component only when it has a pipeline.
---@param buffer integer
---@param start fun()
function M.when_served(buffer, start)
  if not M.is_component(buffer) or M.has_pipeline(buffer) then
    return start()
  end
  local group = vim.api.nvim_create_augroup("pipe.components", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI", "InsertLeave" }, {
    group = group,
    buffer = buffer,
    callback = function()
      if M.is_component(buffer) and M.has_pipeline(buffer) then
        vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
        start()
      end
    end,
  })
end

return M
