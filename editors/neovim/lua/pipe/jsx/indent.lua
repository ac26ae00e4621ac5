-- Indents children and attributes, where JavaScript's rules would take `<` and `>` for operators.
local tree = require("pipe.jsx.tree")

local M = {}

local NEARBY_LINES = 200
-- How the line that ends each kind of node begins.
---@type table<string, string?>
local ENDS = {
  jsx_element = "^%s*</",
  jsx_opening_element = "^%s*>",
  jsx_self_closing_element = "^%s*/>",
  jsx_expression = "^%s*}",
}

---@param number integer a line, from 1
---@return integer? columns nil outside JSX
function M.of(number)
  -- Where no tag ends nearby, the file is spared the parsing.
  local below = vim.api.nvim_buf_get_lines(0, number - 1, number + NEARBY_LINES, false)
  if vim.fn.match(below, [[</\|/>]]) < 0 or not tree.is_available() then
    return nil
  end
  local node = tree.around(number)
  local ending = node and ENDS[node:type()]
  if node and ending then
    local line = vim.fn.getline(number) --[[@as string]]
    return vim.fn.indent(node:start() + 1) + (line:find(ending) and 0 or vim.fn.shiftwidth())
  end
end

return M
