-- JavaScript's indentation, which takes `|>` for an operator, with a rule for a `def`'s stages.
local M = {}

---@param line string
---@return boolean
local function ends_in_bar(line)
  return line:find("[^|]|%s*$") ~= nil or line:find("[^|]|%s+# ") ~= nil
end

---@param number integer a line, from 1
---@return integer columns
function M.of(number)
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
  return vim.fn.GetJavascriptIndent()
end

return M
