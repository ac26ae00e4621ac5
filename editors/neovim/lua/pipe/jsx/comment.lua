-- Makes `gc` write `{/* */}` among JSX children, where `//` would be text.
local filetypes = require("pipe.filetypes")
local tree = require("pipe.jsx.tree")

local M = {}

local JSX = "{/* %s */}"

---Without a parser: the nearest line with less indentation ends an opening tag.
---@param number integer a line, from 1
---@return boolean
local function is_child_by_indent(number)
  local above, depth = number, vim.fn.indent(vim.fn.nextnonblank(number))
  repeat
    above = vim.fn.prevnonblank(above - 1)
  until above == 0 or vim.fn.indent(above) < depth
  local line = " " .. vim.trim(vim.fn.getline(above) --[[@as string]])
  return line == " >" or (line:find("[^%w_]<[%w_>]") ~= nil and line:find("[^=|/]>$") ~= nil)
end

---Sets 'commentstring' for the line that an operator is about to begin on.
local function choose()
  if not filetypes.of(0) or filetypes.of(0) == "tpipe-ts" then
    return
  end
  local number = math.min(vim.fn.line("."), vim.fn.line("v"))
  local line = vim.fn.getline(number) --[[@as string]]
  local is_child
  if line:find("^%s*{/%*.*%*/}%s*$") then
    is_child = true
  elseif tree.is_available() then
    local node = tree.around(number)
    is_child = node and node:type() == "jsx_element"
  else
    is_child = is_child_by_indent(number)
  end
  if is_child and vim.bo.commentstring ~= JSX then
    vim.b.pipe_commentstring, vim.bo.commentstring = vim.bo.commentstring, JSX
  elseif not is_child and vim.bo.commentstring == JSX then
    vim.bo.commentstring = vim.b.pipe_commentstring or "// %s"
  end
end

local is_set_up = false

function M.set_up()
  if is_set_up then
    return
  end
  is_set_up = true
  local group = vim.api.nvim_create_augroup("pipe.comment", {})
  vim.api.nvim_create_autocmd("OptionSet", {
    group = group,
    pattern = "operatorfunc",
    callback = choose,
  })
  -- `.` repeats an operator without setting that option.
  vim.api.nvim_create_autocmd("ModeChanged", {
    group = group,
    pattern = "n:no",
    callback = function()
      if vim.v.operator == "g@" then
        choose()
      end
    end,
  })

  -- With a parser, `gc` passes over the buffer's 'commentstring' unless a capture names it.
  vim.treesitter.query.add_directive("pipe-comment!", function(_, _, source, _, metadata)
    if type(source) == "number" and vim.bo[source].commentstring == JSX then
      metadata["bo.commentstring"] = JSX
    end
  end, { force = true })
  for _, language in ipairs({ "pipe", "pipe_tsx" }) do
    vim.treesitter.query.set(
      language,
      "highlights",
      "; extends\n((program) @_file (#pipe-comment!))"
    )
  end
end

return M
