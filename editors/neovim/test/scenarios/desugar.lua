local scenario = ... ---@type pipe.test.Scenario

scenario("the desugared view follows edits, and outlasts a mistake", function(nvim)
  nvim:open("a %#.pipe", "1 |> # + 2 |> # * 3\n")
  nvim:type(":PipeDesugar nested<CR>")
  nvim:sees("Desugared: nested", "(1 + 2) * 3")
  nvim:type("A |> 4<Esc>")
  nvim:sees("Line 1 has a mistake.", "(1 + 2) * 3")
  nvim:type("A - #<Esc>")
  nvim:sees("Desugared: nested", "4 - (1 + 2) * 3")
  nvim:type("<C-w>l:PipeDesugar do<CR>")
  nvim:sees("Desugared: do", "do {")
  nvim:expect("return { vim.fn.winnr('$'), vim.bo.modifiable }", { 2, false })
end)

scenario("the desugared view closes with q, opens again, and goes with its source", function(nvim)
  nvim:open("a.pipe", "1 |> # + 2\n")
  nvim:type(":PipeDesugar<CR><C-w>lq")
  nvim:expect("return vim.fn.winnr('$')", 1)
  nvim:type(":PipeDesugar nested<CR>")
  nvim:sees("│1 + 2")
  nvim:command("bdelete")
  nvim:loses("1 + 2")
end)

scenario("a message with % in it stays text", function(nvim)
  nvim:open("a.pipe", "1 |> 2\n")
  nvim:type(":PipeDesugar<CR><C-w>l<C-w>|")
  nvim:sees("Line 1 has a mistake.", "`%`")
end, {
  init = [[
    vim.lsp.config("pipe", { settings = { pipe = { dialect = "hack" } } })
    vim.lsp.enable("pipe")
  ]],
})

scenario("forms are completed, and a wrong one is named", function(nvim)
  nvim:open("a.pipe", "1\n")
  nvim:expect("return vim.fn.getcompletion('PipeDesugar d', 'cmdline')", { "do", "dummy" })
  nvim:type(":PipeDesugar flat<CR>")
  nvim:hears("there is no form `flat`")
end)
