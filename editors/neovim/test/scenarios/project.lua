local scenario = ... ---@type pipe.test.Scenario

scenario("project: type errors follow edits, other files and packages", function(nvim)
  nvim:write("rate.ts", "export const rate = 2;\n")
  local imports = 'import { rate } from "./rate";\nimport { half } from "half";\n'
  nvim:open("a.tpipe", imports .. "rate |> #.length |> half;\n")
  nvim:diagnostics({ 'type: "half"', "type: length" })

  nvim:type(':split rate.ts<CR>f2s"ab"<Esc>:wq<CR>')
  nvim:diagnostics({ 'type: "half"' })

  nvim:write("node_modules/half/package.json", '{ "name": "half", "types": "index.d.ts" }')
  nvim:write("node_modules/half/index.d.ts", "export function half(n: number): number;\n")
  nvim:diagnostics({})

  nvim:write("rate.ts", "export const rate = true;\n")
  nvim:diagnostics({ "type: length" })
  nvim:type("Gcwrate.toString()<Esc>")
  nvim:diagnostics({})
end, { types = true })

local COUNT = "export const count = (xs) => xs |> #.length;\n"

scenario("project: :PipeMove mends imports, in buffers and in closed files", function(nvim)
  nvim:write("unit.js", "export const unit = 1;\n")
  nvim:write("closed.js", 'import { count } from "./count.pipe";\n')
  nvim:open("main.pipe", 'import { count } from "./count.pipe";\n')
  nvim:command("let g:main = bufnr()")
  nvim:open("count.pipe", 'import "./unit.js";\n' .. COUNT)
  nvim:type(":PipeMove main.pipe<CR>")
  nvim:hears("main.pipe already exists")

  -- In one call, so that the edit is still unsent when the move begins.
  nvim:command("call appendbufline(g:main, 0, '// é') | PipeMove lib/")
  nvim:hears(":wall writes the mended imports")
  nvim:command("wall")
  local mended = 'import { count } from "./lib/count.pipe";'
  nvim:expect("return vim.fn.readfile('main.pipe')", { "// é", mended })
  nvim:expect("return vim.fn.readfile('closed.js')", { mended })
  nvim:expect("return vim.fn.readfile('lib/count.pipe')[1]", 'import "../unit.js";')
  nvim:expect(
    "return { vim.fn.filereadable('count.pipe'), vim.fn.expand('%:.') }",
    { 0, "lib/count.pipe" }
  )
  nvim:type("Go1 |> 2<Esc>")
  nvim:diagnostics({ "topic-missing: 2" })

  nvim:type(":write | edit unit.js<CR>:PipeMove one.pipe<CR>:wall<CR>")
  nvim:expect("return vim.fn.readfile('lib/count.pipe')[1]", 'import "../one.pipe";')
  nvim:attached()
  nvim:expect("return vim.bo.filetype", "pipe")
end)

---Runs the code action with this title from the list that `gra` shows.
---@param nvim pipe.test.Editor
---@param title string
local function act(nvim, title)
  local choose = [[
    local title = ...
    vim.ui.select = function(items, options, done)
      done(vim.iter(items):find(function(item)
        return options.format_item(item):find(title, 1, true)
      end))
    end
  ]]
  nvim:lua(choose, title)
  nvim:type("gra")
end

scenario("project: imports are completed, fixed, faded and organized", function(nvim)
  nvim:write("tsconfig.json", '{ "compilerOptions": { "module": "preserve" } }')
  nvim:write("tax.ts", "export const taxed = (n: number) => n * 2;\n")
  nvim:write("total.tpipe", "export const summed = (xs: number[]) => xs |> #[0];\n")
  nvim:open("a.tpipe", "export const total = [1]\n  |> summed\n  |> tax\n")
  nvim:diagnostics({ "type: summed", "type: tax" })
  nvim:command("set completeopt=menuone,noinsert")
  nvim:lua("vim.lsp.completion.enable(true, vim.lsp.get_clients()[1].id, 0)")

  nvim:type("G")
  nvim:complete("taxed")
  nvim:expect("return vim.fn.getline(1)", 'import { taxed } from "./tax";')
  nvim:diagnostics({ "type: summed" })
  nvim:type("/summed<CR>")
  act(nvim, "./total.tpipe")
  nvim:diagnostics({})
  local imports = 'import { taxed } from "./tax";\nimport { summed } from "./total.tpipe";\n\n'
  nvim:holds(imports .. "export const total = [1]\n  |> summed\n  |> taxed")

  nvim:type("Gddgg")
  nvim:expect(
    "return vim.tbl_map(function(it) return { it.lnum, it._tags } end, vim.diagnostic.get(0))",
    { { 0, { unnecessary = true } } }
  )
  act(nvim, "Organize imports")
  nvim:holds('import { summed } from "./total.tpipe";\n\nexport const total = [1]\n  |> summed')
end, { types = true })

scenario("project: paths and JSDoc complete, and the whole file is formatted", function(nvim)
  nvim:write("count.pipe", COUNT)
  nvim:open("a.pipe", "function half( n ){\nreturn n\n|>#/2\n|>[#];\n}\n")
  nvim:sees(": number[]")
  nvim:command("set completeopt=menuone,noinsert")
  nvim:lua("vim.lsp.completion.enable(true, vim.lsp.get_clients()[1].id, 0)")
  nvim:lua("vim.lsp.buf.format({ timeout_ms = 60000 })")
  local half = "function half(n) {\n  return n\n    |> # / 2\n    |> [#];\n}"
  nvim:holds(half)

  nvim:type('Goimport "./<Esc>')
  nvim:complete("count.pipe")
  nvim:holds(half .. '\nimport "./count.pipe')
  nvim:type('A";<Esc>ggO/**<Esc>')
  nvim:complete("/** */")
  nvim:expect("return vim.trim(vim.fn.getline(3))", "* @param {*} n")
end, { types = true })

scenario("project: callers, implementations and a type's definition are found", function(nvim)
  nvim:write("shape.ts", "export interface Shape { area: number }\n")
  local lines = {
    'import type { Shape } from "./shape";',
    "class Square implements Shape { area = 2 |> # * #; }",
    "function measure(shape: Shape) { return shape.area; }",
    "export function report() { return new Square() |> measure; }",
  }
  nvim:open("a.tpipe", table.concat(lines, "\n") .. "\n")
  local place = "return { vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.expand('<cword>') }"
  nvim:type("3Gfm:lua vim.lsp.buf.incoming_calls()<CR>")
  nvim:sees("a.tpipe|4 col 51")
  nvim:type(":cclose<CR>3G0fSgri")
  nvim:expect(place, { "a.tpipe", 2, "Square" })
  nvim:type("3G$Fs:lua vim.lsp.buf.type_definition()<CR>")
  nvim:expect(place, { "shape.ts", 1, "Shape" })
end, { types = true })
