local scenario = ... ---@type pipe.test.Scenario

local DEF = "export def label(text, list) =\n  $$.toUpperCase() | `${$$}:${list.length}`\n"

scenario("evaluating shows the unsaved buffer's stages and console", function(nvim)
  nvim:open("a.pipe", 'console.log("one\\ntwo");\n"é😀" |> #.length |> # * 2\n')
  nvim:type("G$r5:PipeEvaluate<CR>")
  nvim:sees(
    "Value  15",
    "2  \"é😀\"    → 'é😀'",
    "2  #.length → 3",
    "Console\n  one\n  two"
  )
  nvim:expect("return vim.fn.bufname()", "a.pipe")
end)

scenario("evaluating takes the pipeline at the cursor, or with ! the file", function(nvim)
  nvim:open("a.pipe", "const f = (n) => n |> # + 1;\n10 |> # * 2;\n[1, 2].map(f);\n")
  nvim:type("2G:PipeEvaluate<CR>")
  nvim:sees("Value  20")
  nvim:type(":PipeEvaluate!<CR>")
  nvim:sees("Value  [ 2, 3 ]")
  nvim:expect("return vim.fn.winnr('$')", 2)
end)

scenario("a def takes arguments from the command line", function(nvim)
  nvim:open("a.pipe", DEF)
  nvim:type(':PipeEvaluate "a, %|b", [1, 2]<CR>')
  nvim:sees("Value  'A, %|B:2'")
  nvim:type(":PipeEvaluate (<CR>")
  nvim:sees("Cannot run")
end)

scenario("a def asks for its arguments", function(nvim)
  nvim:open("a.pipe", DEF)
  nvim:type(":PipeEvaluate<CR><Esc>")
  nvim:expect("return vim.fn.winnr('$')", 1)
  nvim:type(':PipeEvaluate<CR>"x", []<CR>')
  nvim:sees("Value  'X:0'")
  nvim:lua("vim.ui.input = function(options) vim.g.prompt = options.prompt end")
  nvim:type("j$:PipeEvaluate<CR>")
  nvim:expect("return vim.g.prompt", "Arguments for label(text, list): ")
end)

scenario("a throw shows its line and the stages before it", function(nvim)
  nvim:open("a.pipe", "({})\n  |> #.a\n  |> #.b\n")
  nvim:type(":PipeEvaluate<CR>")
  nvim:sees("Thrown at line 3", "TypeError", "#.a  → undefined")
end)

scenario("a new evaluation, or closing the window, ends an endless one", function(nvim)
  nvim:open("a.pipe", "1 |> # + 1;\nfor (;;);\n")
  nvim:type("G:PipeEvaluate<CR>")
  nvim:sees("Evaluating…")
  nvim:type("gg:PipeEvaluate<CR>")
  nvim:sees("Value  2")
  nvim:type("G:PipeEvaluate<CR><C-w>jq")
  nvim:expect("return { vim.fn.winnr('$'), vim.tbl_count(vim.lsp.get_clients()[1].requests) }", {
    1,
    0,
  })
end, {
  init = [[
    vim.lsp.config("pipe", { settings = { pipe = { evaluate = { timeoutMs = 600000 } } } })
    vim.lsp.enable("pipe")
  ]],
})

scenario("a buffer without a file evaluates", function(nvim)
  nvim:command("setfiletype pipe")
  nvim:attached()
  nvim:type("i6 |> # * 7<Esc>:PipeEvaluate<CR>")
  nvim:sees("Value  42")
end)

scenario("Run with Node repeats a failed evaluation, this once", function(nvim)
  nvim:open("a.pipe", "def f(n) =\n  (typeof process.cwd()).repeat($$) | $$.trim()\n")
  nvim:type(":PipeRunWithNode<CR>")
  nvim:hears("there is no evaluation to repeat")
  nvim:type(":PipeEvaluate 2<CR>")
  nvim:sees("Run with Node  :PipeRunWithNode")
  nvim:type("O1 |> # + 1;<Esc>:PipeRunWithNode<CR>")
  nvim:sees("Value  'stringstring'")
  nvim:type("j:PipeEvaluate 3<CR>")
  nvim:sees("Thrown at line 3", "process is not defined")
  nvim:expect("return #vim.lsp.codelens.get(vim.fn.bufnr())", 3)
  nvim:type("j:lua vim.lsp.codelens.run()<CR>")
  nvim:sees("Value  'stringstringstring'")
  nvim:loses("Run with Node")
end)

scenario("Run with Node is a quick fix after a run of the whole file", function(nvim)
  nvim:open("a.pipe", "process.cwd() |> #.endsWith('project');\n6 |> # * 7;\n")
  nvim:type(":PipeEvaluate!<CR>")
  nvim:sees(":PipeRunWithNode")
  nvim:lua([[
    local function is_wanted(action)
      return action.title == "Run with Node"
    end
    vim.lsp.buf.code_action({ filter = is_wanted, apply = true })
  ]])
  nvim:sees("Value  42", "→ true")
end)
