-- What every filetype of ours sets, on top of Neovim's own for JavaScript or TypeScript.
local M = {}

---@param base string the filetype to build on
---@param suffixes string[] for `gf`
function M.set_up(base, suffixes)
  if vim.b.did_ftplugin then
    return
  end
  vim.cmd(("runtime! ftplugin/%s.vim"):format(base))
  -- Empty, so that the LSP client may set it.
  vim.bo.omnifunc = ""
  vim.opt_local.suffixesadd:prepend(suffixes)
  vim.b.undo_ftplugin = (vim.b.undo_ftplugin or "") .. " | call v:lua.vim.treesitter.stop()"

  require("pipe.parser").highlight(vim.api.nvim_get_current_buf())
  require("pipe.server").warn_if_missing()
end

return M
