if vim.b.did_indent then
  return
end

vim.cmd("runtime! indent/javascript.vim")
vim.bo.indentexpr = "v:lua.require'pipe.indent'.of(v:lnum)"
vim.opt_local.indentkeys:append("0=|>")
