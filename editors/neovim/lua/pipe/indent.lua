-- JavaScript's indentation, which takes `|>` for an operator, with rules for a `def` and types.
local M = {}

---@param line string
---@return boolean
local function ends_in_bar(line)
  return line:find("[^|]|%s*$") ~= nil or line:find("[^|]|%s+# ") ~= nil
end

---@param line string
---@return boolean
local function ends_in_type(line)
  return line:find("[:>]%s*void%s*$") ~= nil or line:find("[%w_]<[^/].*>%s*$") ~= nil
end

---@param line string
---@return boolean
local function begins_statement(line)
  return line:find("^%s*[%w_$@#]") ~= nil or line:find("^%s*$") ~= nil
end

---@param number integer a line, from 1
---@return integer columns
function M.of(number)
  local in_jsx = require("pipe.jsx.indent").of(number)
  if in_jsx then
    return in_jsx
  end
  local above = vim.fn.prevnonblank(number - 1)
  local line = vim.fn.getline(above) --[[@as string]]
  -- To JavaScript's rules, a comment's full stop would continue an expression.
  if line:find("^# ") then
    return 0
  end
  -- They also do not see a `|` that a `#` comment follows.
  if ends_in_bar(line) and line:find("^%s") and not line:find("^%s*[%]})]") then
    return vim.fn.indent(above)
  end
  -- And they take the end of `f(): void` or `Set<T>` for an operator.
  local is_typed = require("pipe.filetypes").of(0) ~= "pipe"
  local current = vim.fn.getline(number) --[[@as string]]
  if is_typed and ends_in_type(line) and begins_statement(line) and begins_statement(current) then
    return vim.fn.indent(above)
  end
  return vim.fn.GetJavascriptIndent()
end

---Indents the cursor's line as one of 'indentkeys' would, unless the user has other rules or none.
function M.align()
  if not vim.bo.indentexpr:find("pipe.indent", 1, true) then
    return
  end
  local number, view = vim.fn.line("."), vim.fn.winsaveview()
  local columns = M.of(number)
  -- JavaScript's rules move the cursor.
  vim.fn.winrestview(view)
  if columns >= 0 then
    local tabs = vim.bo.expandtab and 0 or math.floor(columns / vim.bo.tabstop)
    local space = ("\t"):rep(tabs) .. (" "):rep(columns - tabs * vim.bo.tabstop)
    local old = vim.api.nvim_get_current_line():match("^%s*")
    vim.api.nvim_buf_set_text(0, number - 1, 0, number - 1, #old, { space })
  end
end

return M
