local scenario = ... ---@type pipe.test.Scenario

local ITEMS = [[
const items = [{ name: "tea", size: { g: [250] } }, { name: "jam", size: { g: [] } }];
items
  |> #.filter((it) => it.size.g.length)
  |> #.length + 1
]]

---@param nvim pipe.test.Editor
---@param register string
---@param expected any
local function holds_json(nvim, register, expected)
  nvim:expect(
    ("return select(2, pcall(vim.json.decode, vim.fn.getreg(%q)))"):format(register),
    expected
  )
end

scenario("values unfold, copy as JSON and lead to their stage", function(nvim)
  nvim:open("a.pipe", ITEMS)
  nvim:type("2G:PipeValues<CR>")
  nvim:sees("No values yet")
  nvim:type("<Tab><CR>Y<C-w>p:PipeEvaluate<CR>")
  nvim:sees("▾ Line 2", "▸ items → ", "#.length + 1 → 2")
  nvim:type(":PipeValues<CR>")
  nvim:expect("return vim.fn.line('.')", 2)
  nvim:type("<Tab>")
  nvim:sees(
    "▾ items",
    "   name   size",
    "▸ 0  'tea'  { g: [ 250 ] }",
    "▸ 1  'jam'  { g: [] }"
  )
  nvim:type('jj"aYzOjj"bY')
  nvim:sees("▾ size: ", "▾ g: [ 250 ]", "0: 250")
  holds_json(nvim, "a", { name = "tea", size = { g = { 250 } } })
  holds_json(nvim, "b", { g = { 250 } })
  nvim:hears("copied as JSON.")
  nvim:type("G<CR>")
  nvim:expect("return { vim.fn.bufname(), vim.fn.line('.'), vim.fn.col('.') }", { "a.pipe", 4, 6 })

  -- The folds stay as they are, even while the source is in Insert mode.
  nvim:press("A0")
  nvim:sees("#.length + 10 (old) → 2", "▾ g: [ 250 ]", "▸ 1  'jam'", "▸ #.filter")
  nvim:press("<Esc>")
  nvim:type(":PipeEvaluate<CR>")
  nvim:sees("  #.length + 10 → 11", "▾ g: [ 250 ]", "▸ 1  'jam'")
  nvim:type(":PipeClearValues<CR>")
  nvim:sees("No values yet")
  nvim:command("bwipeout! a.pipe")
  nvim:loses("No values yet")
end)

scenario("values that were cut say so, and a throw is only text", function(nvim)
  nvim:open(
    "a.pipe",
    "Array.from({ length: 5000 }, (_, n) => n)\n"
      .. '  |> (() => { throw new Error("\\x1b[2J\\0\\n vim: set sw=7 :") })(#)\n'
  )
  nvim:type(":PipeEvaluate<CR>")
  nvim:sees("Thrown at line 2")
  nvim:type(":PipeValues<CR>")
  nvim:sees("n) => n) → (5000) [ 0, 1, 2", "▾ Line 1")
  nvim:type("Y")
  nvim:hears("copied as JSON, but cut")
  nvim:type("GY:doautocmd BufRead<CR>")
  nvim:hears("this line has no value to copy")
  local text = nvim:lua("return table.concat(vim.api.nvim_buf_get_lines(0, -3, -1, true))")
  assert(text:find("… %d+ more.*✗ Error: ") and not text:find("%c"), text)
  nvim:expect("return { vim.bo.modeline, vim.bo.shiftwidth }", { false, 2 })
end)

scenario("values past a large view's first rows arrive when they are unfolded", function(nvim)
  nvim:open(
    "a.pipe",
    "Array.from({ length: 100 }, (_, id) => ({ id, tags: [1, 2, 3] }))\n"
      .. ("  |> #.slice()\n"):rep(10)
      .. "  |> #.slice(-2)\n"
  )
  nvim:type(":PipeEvaluate<CR>")
  nvim:sees("Value  [")
  nvim:type("G:PipeValues<CR>")
  nvim:sees("▸ #.slice(-2)")
  nvim:expect("return vim.trim(vim.fn.getline('$'))", "…")
  nvim:press("zo")
  nvim:sees("▾ #.slice(-2)", "▸ 0  98  [ 1, 2, 3 ]", "▸ 1  99  [ 1, 2, 3 ]")
  nvim:type("GY")
  holds_json(nvim, '"', { id = 99, tags = { 1, 2, 3 } })
end)
