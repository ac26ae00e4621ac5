vim.filetype.add({ extension = { pipe = "pipe", tpipe = "tpipe" } })
