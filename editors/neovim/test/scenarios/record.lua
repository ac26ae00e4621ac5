local scenario = ... ---@type pipe.test.Scenario

local NODE = "node --import pipe-lsp-plugin/register"
local CART = [[
export class Cart {
  total(prices) {
    return prices
      |> #.reduce((a, b) => a + b)
      |> # * 2;
  }
}
]]

---@param nvim pipe.test.Editor
local function install(nvim)
  local manifest = { type = "module", scripts = { test = NODE .. " test.js" } }
  nvim:write("package.json", vim.json.encode(manifest))
  nvim:write("node_modules/.keep", "")
  local package = assert(vim.uv.fs_realpath("../../packages/pipe-lsp-plugin"))
  assert(vim.uv.fs_symlink(package, nvim.home .. "/project/node_modules/pipe-lsp-plugin"))
end

scenario("a recording of npm test gives a method values, run by run", function(nvim)
  install(nvim)
  nvim:write(
    "test.js",
    'import { Cart } from "./lib/cart.pipe";\n'
      .. 'for (const n of [1, 2, 3]) console.log("total", new Cart().total([n, 10]));\n'
  )
  nvim:open("lib/cart.pipe", CART)
  nvim:type(":cd /<CR>4G:PipeEvaluate<CR>")
  nvim:sees("No value", ":PipeRecord runs your tests")
  nvim:type(":PipeNextRun<CR>")
  nvim:hears("No pipeline here has recorded runs")

  nvim:type(":PipeRecord<CR>")
  nvim:sees(
    "total 26",
    "[Process exited 0]",
    "|> # * 2; → 26 ×3",
    "‹ Previous | 3 runs | Next ›"
  )
  assert(vim.fn.glob(nvim.home .. "/cache/pipe*") ~= "", "the recording is in another cache")
  nvim:type(":PipeNextRun<CR>")
  nvim:sees("|> # * 2; → 22", "Run 1 of 3")
  nvim:lua([[
    vim.ui.select = function(lenses, options, choose)
      choose(vim.iter(lenses):find(function(it)
        return options.format_item(it) == "Next ›"
      end))
    end
  ]])
  nvim:type("3G:lua vim.lsp.codelens.run()<CR>")
  nvim:sees("|> # * 2; → 24", "Run 2 of 3")

  nvim:type(":PipeValues<CR>")
  nvim:sees("Line 3, run 2 of 3", "▸ prices → [ 2, 10 ]")
  nvim:type("<Tab>]r")
  nvim:sees("Line 3, run 3 of 3", "0: 3", "|> # * 2; → 26")
  nvim:type("[r")
  nvim:sees("Line 3, run 2 of 3", "0: 2")
  nvim:type("q:PipePreviousRun<CR>")
  nvim:sees("|> # * 2; → 22")
end)

scenario("a recording gives the shell what was typed, and nothing else", function(nvim)
  local folder = "$(touch x) it's"
  nvim:write(folder .. "/package.json", "{}")
  nvim:edit(folder .. "/test.js", "")
  nvim:type(":PipeRecord printf '[%s]' % 'a  b' \"${PWD##*/}\" $MARK | tr a A; exit 3<CR>")
  nvim:sees("[%][A  b][$(touch x) it's][m]", "[Process exited 3]")

  -- A new recording ends the last, in the same window, and so does `q`.
  nvim:type(":PipeRecord echo one$MARK; cat<CR>")
  nvim:sees("onem")
  local running = "return vim.uv.kill(%d, 0) == 0"
  local pid = "return vim.b[vim.fn.winbufnr(2)].terminal_job_pid"
  local first = nvim:lua(pid)
  nvim:type("<C-w>j:PipeRecord echo two$MARK; cat<CR>")
  nvim:sees("twom")
  nvim:expect(running:format(first), false)
  nvim:expect("return vim.fn.winnr('$')", 2)
  local second = nvim:lua(pid)
  nvim:type("q")
  nvim:expect(running:format(second), false)
end, {
  server = false,
  init = [[
    vim.o.shell = "sh"
    vim.lsp.config("pipe", { cmd = { vim.env.PIPE_LSP, "--stdio" }, cmd_env = { MARK = "m" } })
  ]],
})

scenario("a recording, Node and evaluation as you type need trust", function(nvim)
  nvim:open("a.pipe", "1 |> # + 1;\n")
  nvim:type(":PipeRecord<CR>")
  nvim:hears("nothing is recorded in an untrusted project")
  nvim:expect("return vim.fn.winnr('$')", 1)
  nvim:type(":PipeEvaluateAsYouType<CR>")
  nvim:hears("Nothing is evaluated in an untrusted workspace")
  nvim:type(":PipeEvaluate<CR>:PipeRunWithNode<CR>")
  nvim:hears("nothing is run with Node in an untrusted project")
end, {
  init = [[
    vim.lsp.config("pipe", { init_options = { trusted = false } })
    vim.lsp.enable("pipe")
  ]],
})
