-- Tells from the tree-sitter parser where a line stands in JSX.
local filetypes = require("pipe.filetypes")
local parser = require("pipe.parser")

local M = {}

---@return boolean
function M.is_available()
  local language = filetypes.language(0)
  return language ~= nil and parser.state(language) == "ready"
end

---The innermost node that was already open when a line of the current buffer began.
---@param number integer a line, from 1
---@return TSNode?
function M.around(number)
  local language, row = filetypes.language(0), number - 1
  local root = assert(assert(vim.treesitter.get_parser(0, language)):parse())[1]:root()
  local line = vim.fn.getline(number) --[[@as string]]
  local column = #line:match("^%s*")
  local node = root:descendant_for_range(row, column, row, column + 1)
  while node and (node:start() >= row or node:type() == "jsx_text") do
    node = node:parent()
  end
  return node
end

return M
