if vim.b.did_ftplugin then
  return
end

vim.cmd("runtime! ftplugin/javascript.vim")
-- Empty, so that the LSP client may set it.
vim.bo.omnifunc = ""
vim.opt_local.suffixesadd:prepend(".pipe")
vim.b.undo_ftplugin = (vim.b.undo_ftplugin or "") .. " | call v:lua.vim.treesitter.stop()"

require("pipe.parser").highlight(vim.api.nvim_get_current_buf())
require("pipe.server").warn_if_missing()
