local scenario = ... ---@type pipe.test.Scenario

scenario("a lens shows live values, and an edit clears them", function(nvim)
  nvim:open("a.pipe", "20\n  |> # + 1\n  |> String;\n")
  nvim:sees("20 Evaluate", "|> String(#);")
  nvim:lua("vim.lsp.codelens.run()")
  nvim:sees("20 → 20 Evaluate", "|> # + 1 → 21", "|> String(#); → '21'")
  nvim:type("O<Esc>")
  nvim:loses("|> # + 1 → 21")
  nvim:expect("return vim.lsp.codelens.get(vim.fn.bufnr())[1].range.start.line", 1)
end)

scenario("a lens calls a def, and a write shows live values again", function(nvim)
  nvim:open("a.pipe", "def f() =\n  Math.abs(-4) |\n  $$ * 2\n")
  nvim:sees("Evaluate")
  nvim:lua("vim.lsp.codelens.run()")
  nvim:sees("$$ * 2 → 8")
  nvim:type("G$r3:write<CR>")
  nvim:sees("$$ * 3 → 12")
end, {
  init = [[
    vim.lsp.config("pipe", { settings = { pipe = { evaluate = { onSave = true } } } })
    vim.lsp.enable("pipe")
  ]],
})
