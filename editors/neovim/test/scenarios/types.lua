local scenario = ... ---@type pipe.test.Scenario

scenario("types: a member of the topic's type completes in an unfinished stage", function(nvim)
  nvim:open("a.pipe", '"a,b"\n  |> #.split(",")\n  |> #.length\n')
  -- The hint also tells that TypeScript has loaded.
  nvim:sees("string[]")
  nvim:type("Go|> #.<Esc>")
  nvim:command("set completeopt=menuone,noinsert")
  nvim:complete("toFixed")
  nvim:expect("return vim.trim(vim.fn.getline(4))", "|> #.toFixed")
  nvim:command("checkhealth pipe")
  nvim:sees("OK TypeScript 7.")
end, { types = true })

scenario("types: a missing TypeScript is reported, with what to do", function(nvim)
  nvim:lua("vim.lsp.config('pipe', ...)", {
    settings = { pipe = { typescript = { path = "no-such-tsc" } } },
  })
  nvim:open("a.pipe", "1\n  |> # + 1\n  |> # * 2\n")
  nvim:hears("There is no TypeScript at no-such-tsc")
  nvim:command("checkhealth pipe")
  nvim:sees("WARNING there is no TypeScript at no-such-tsc")
end, { types = true })
