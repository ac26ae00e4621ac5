vim.cmd("runtime! indent/pipe.lua")
