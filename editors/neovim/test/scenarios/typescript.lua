local scenario = ... ---@type pipe.test.Scenario

local TYPESCRIPT_LINE = assert(vim.iter(vim.fn.readfile("doc/pipe.txt")):find(function(line)
  return line:find('ts = "tpipe-ts"', 1, true)
end))

local SAMPLE = [[
interface Order { readonly id: number }
def pick<T>(xs: T[]) -> T = $$[0]
const label: string = '{"id":7}'
  |> JSON.parse as Order as order
  |> #.id + order.id
  |> String;
]]

scenario("tpipe: colours, mistakes, value, desugared view", function(nvim)
  nvim:open("a.tpipe", SAMPLE)
  nvim:colours({
    ["interface"] = "@keyword.type.pipe_tsx",
    ["readonly"] = "@keyword.modifier.pipe_tsx",
    ["number"] = "@type.builtin.pipe_tsx",
    ["xs"] = "@variable.parameter.pipe_tsx",
    ["Order as"] = "@type.pipe_tsx",
    ["order"] = "@variable.capture.pipe_tsx",
    ["#"] = "@variable.builtin.topic.pipe_tsx",
  })
  nvim:type("5G0f#r1")
  nvim:type("ct+2 <Esc>fod$a1<Esc>")
  nvim:diagnostics({ "topic-missing: 2 + 1" })
  nvim:type("cc|> #.id + order.id<Esc>:PipeEvaluate<CR>")
  nvim:sees("Value  '14'")
  nvim:type(":PipeDesugar<CR>")
  nvim:sees("Desugared: js", "│function pick<T>(xs: T[]): T")
  nvim:expect("return vim.bo[vim.fn.bufnr('desugared')].filetype", "typescriptreact")
end)

scenario("tpipe: a typed def asks for its arguments", function(nvim)
  nvim:open("a.tpipe", SAMPLE)
  nvim:type("2G:PipeEvaluate<CR>[4, 5]<CR>")
  nvim:sees("Value  4")
end)

scenario("tpipe: there are colours without the parser", function(nvim)
  nvim:edit("a.tpipe", SAMPLE)
  nvim:colours({
    ["interface"] = "typescriptInterfaceKeyword",
    ["|> JSON"] = "pipeOperator",
    ["|> #"] = "pipeOperator",
    ["#."] = "pipeTopic",
  })
end, { parser = false })

scenario("tpipe: every query compiles, and an interface folds", function(nvim)
  nvim:edit("a.tpipe", "interface A {\n  a: 1;\n}\nconst a = 1\n  |> f;\n")
  for _, language in ipairs({ "pipe_tsx", "pipe_typescript" }) do
    for _, file in ipairs(vim.fn.readdir("queries/pipe")) do
      local code = "return #vim.treesitter.query.get(%q, %q).captures > 0"
      nvim:expect(code:format(language, vim.fn.fnamemodify(file, ":r")), true)
    end
  end
  nvim:command("setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()")
  nvim:expect("return { vim.fn.foldclosedend(1), vim.fn.foldclosedend(4) }", { 3, 5 })
end)

scenario("tpipe: stages are indented, and what follows a type is not", function(nvim)
  local lines = {
    "interface A {",
    "  f(): void",
    "  all: Set<A>",
    "  n: 1",
    "}",
    "x as Set<A>",
    "  |> parse<A>",
    "  |> g;",
    "y;",
  }
  nvim:edit("a.tpipe", "")
  nvim:type("i" .. table.concat(vim.tbl_map(vim.trim, lines), "\n"):gsub("<", "<lt>") .. "<Esc>")
  nvim:expect("return vim.fn.getline(1, '$')", lines)
end)

scenario("the help's one line turns Pipe on for .ts and .tsx files", function(nvim)
  nvim:open("a.ts", "const same = <T>(x: T) => x;\n<number>2 |> same |> # * 3\n")
  nvim:colours({
    ["number"] = "@type.builtin.pipe_typescript",
    ["#"] = "@variable.builtin.topic.pipe_typescript",
  })
  nvim:type("G$:PipeEvaluate<CR>")
  nvim:sees("Value  6")
  nvim:open("b.tsx", "const b: Node = <main /> |> 2;\n")
  nvim:colours({ ["main"] = "@tag.pipe_tsx" })
  nvim:diagnostics({ "topic-missing: 2" })
end, { init = 'vim.lsp.enable("pipe")\n' .. TYPESCRIPT_LINE })

for _, filetype in ipairs({ "vue", "svelte" }) do
  scenario(filetype .. ": the server joins in once there is a pipeline", function(nvim)
    nvim:edit("Plain." .. filetype, '<script lang="ts">\nconst n: number = 1\n</script>\n')
    nvim:type(":PipeDesugar<CR>")
    nvim:hears("this component has no pipeline")
    nvim:expect("return #vim.lsp.get_clients()", 0)
    nvim:type("2GA |> 2<Esc>")
    nvim:diagnostics({ "topic-missing: 2" })
    nvim:command("write")
    nvim:open("Piped." .. filetype, "<script>\nconst n = 1 |> 3\n</script>\n<p>Text</p>\n")
    nvim:diagnostics({ "topic-missing: 3" })
    nvim:expect("return vim.bo.filetype", filetype)
    nvim:expect("return vim.lsp.get_clients()[1].root_dir == vim.fn.getcwd()", true)
  end)
end
