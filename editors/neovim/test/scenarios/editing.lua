local scenario = ... ---@type pipe.test.Scenario

local SAMPLE = [[
# A note
def twice(n: int) = $$ * 2
3 as first |> twice |> #.toFixed(first) |> `<${#}>` |> console.log
]]

scenario("a first visit: colours, mistakes, fixes, hover, value, desugared view", function(nvim)
  nvim:open("a.pipe", "1\n  |> 2 + 2\n  |> # + later\n  |> # * 3 as later\n  |> # + later\n")
  nvim:colours({ ["|>"] = "@operator.pipe", ["#"] = "@variable.builtin.topic.pipe" })
  nvim:diagnostics({ "forward-capture: later", "topic-missing: 2 + 2" })
  nvim:sees("E   |> 2 + 2", "E   |> # + later")
  nvim:type("2G0f2r#")
  nvim:diagnostics({ "forward-capture: later" })
  nvim:type("3G$ciw1<Esc>")
  nvim:diagnostics({})
  nvim:loses("E   |>")
  nvim:type("2G0f|K")
  nvim:sees("(1 + 2 + 1) * 3")
  nvim:type("j:PipeEvaluate<CR>")
  nvim:sees("Value  24")
  nvim:type(":PipeDesugar<CR>")
  nvim:sees("Desugared: js", "_t0_later + _t0_later")
end)

scenario("tree-sitter colours each construct", function(nvim)
  nvim:edit("a.pipe", SAMPLE)
  nvim:colours({
    ["# A"] = "@comment.pipe",
    ["def"] = "@keyword.function.pipe",
    ["int"] = "@type.builtin.pipe",
    ["$$"] = "@variable.builtin.topic.pipe",
    ["first"] = "@variable.capture.pipe",
    ["twice |>"] = "@function.call.pipe",
    ["#}"] = "@variable.builtin.topic.pipe",
    ["console"] = "@variable.builtin.pipe",
  })
end)

scenario("there are colours without the parser", function(nvim)
  nvim:edit("a.pipe", SAMPLE)
  nvim:colours({
    ["# A"] = "pipeComment",
    ["def"] = "pipeKeyword",
    ["|>"] = "pipeOperator",
    ["#."] = "pipeTopic",
    ["`"] = "javaScriptStringT",
  })
end, { parser = false })

scenario("every query compiles, and a pipeline folds", function(nvim)
  nvim:edit("a.pipe", "const a = 1\n  |> f\n  |> g;\na;\n")
  for _, file in ipairs(vim.fn.readdir("queries/pipe")) do
    local code = "return #vim.treesitter.query.get('pipe', %q).captures > 0"
    nvim:expect(code:format(vim.fn.fnamemodify(file, ":r")), true)
  end
  nvim:command("setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()")
  nvim:expect("return { vim.fn.foldclosedend(1), vim.fn.foldclosed(4) }", { 3, -1 })
end)

scenario("stages are indented as they are typed", function(nvim)
  nvim:edit("a.pipe", "")
  nvim:type(
    "i# A note.<CR>x<CR>|> f<CR>|> g;<CR>def d(n) =<CR>f | # why<CR>g |<CR>h<CR>d(1);<Esc>gcc"
  )
  nvim:expect("return vim.fn.getline(1, '$')", {
    "# A note.",
    "x",
    "  |> f",
    "  |> g;",
    "def d(n) =",
    "  f | # why",
    "  g |",
    "  h",
    "// d(1);",
  })
end)

scenario("a change of settings renews the diagnostics", function(nvim)
  nvim:open("a.pipe", "1 |> 2\n")
  nvim:diagnostics({ "topic-missing: 2" })
  nvim:lua([[
    local client = vim.lsp.get_clients()[1]
    client.settings = { pipe = { dialect = "minimal" } }
    client:notify("workspace/didChangeConfiguration", { settings = client.settings })
  ]])
  nvim:diagnostics({})
end)

local WITH_PROSE = [[
// Sum it.
const a = 1;
/**
 * Twice.
 */
function f() {
  // (open
  const s = "{" + `[` + /[(/]/.source;
  /* c */
  return s
    |> g;
}
let z;
]]

scenario("comments and strings do not mislead the indentation", function(nvim)
  for _, file in ipairs({ "a.pipe", "b.tpipe", "c.js" }) do
    nvim:open(file, (WITH_PROSE:gsub("\n +", "\n")))
    nvim:type("gg=G")
    nvim:holds(WITH_PROSE)
  end
end)
