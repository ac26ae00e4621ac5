-- Reads the user's choices: what `vim.lsp.config` holds for Pipe, and the plugin's own switches.
local M = {}

---@return table
function M.get()
  return vim.tbl_get(vim.lsp.config --[[@as table]], "pipe") or {}
end

---@param source integer|string a buffer or a path
---@return string?
function M.root(source)
  return vim.fs.root(source, M.get().root_markers or {})
end

---One of the server's settings, in any of the places and spellings that the server reads.
---@param group string
---@param name string
---@return any
function M.setting(group, name)
  local settings, initial = M.get().settings or {}, M.get().init_options or {}
  for _, layer in ipairs({ settings.pipe or {}, initial.pipe or initial }) do
    local value = vim.F.if_nil(layer[group .. "." .. name], vim.tbl_get(layer, group, name))
    if value ~= nil and value ~= "" then
      return value
    end
  end
end

---@return boolean? trusted nil if the user leaves it to each project's answer
function M.trusted()
  local initial = M.get().init_options or {}
  local given = vim.F.if_nil(vim.tbl_get(initial, "pipe", "trusted"), initial.trusted)
  if given ~= nil then
    return given == true
  end
end

---A switch is on unless the buffer's variable, or else the global one, is false or 0.
---@param name string
---@param buffer integer
---@return boolean
function M.is_on(name, buffer)
  local value = vim.F.if_nil(vim.b[buffer][name], vim.g[name])
  return value ~= false and value ~= 0
end

return M
