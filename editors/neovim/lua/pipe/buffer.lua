-- What every buffer of ours sets, on top of Neovim's own for JavaScript or TypeScript.
local comment = require("pipe.jsx.comment")
local parser = require("pipe.parser")

local M = {}

---@param suffixes string[] for `gf`
local function add_ours(suffixes)
  local buffer = vim.api.nvim_get_current_buf()
  vim.opt_local.suffixesadd:prepend(suffixes)
  vim.b.undo_ftplugin = (vim.b.undo_ftplugin or "")
    .. " | call v:lua.vim.treesitter.stop() | unlet! b:pipe_filetype"
  comment.set_up()
  parser.highlight(buffer)
end

---@param base string the filetype to build on
---@param suffixes string[] for `gf`
function M.set_up(base, suffixes)
  if vim.b.did_ftplugin then
    return
  end
  vim.cmd(("runtime! ftplugin/%s.vim"):format(base))
  -- Empty, so that the LSP client may set it.
  vim.bo.omnifunc = ""
  add_ours(suffixes)
  require("pipe.server").warn_if_missing()
end

---Gives a JavaScript or TypeScript buffer the colours and indentation of a filetype of ours.
---@param buffer integer
---@param filetype string
function M.act_as(buffer, filetype)
  vim.api.nvim_buf_call(buffer, function()
    vim.b.pipe_filetype = filetype
    vim.treesitter.stop(buffer)
    vim.bo.syntax = filetype
    if vim.b.did_indent then
      vim.b.did_indent = nil
      vim.cmd("runtime! indent/pipe.lua")
    end
    add_ours({ ".tpipe", ".pipe" })
  end)
end

return M
