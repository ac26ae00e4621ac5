local scenario = ... ---@type pipe.test.Scenario

local help = table.concat(vim.fn.readfile("doc/pipe.txt"), "\n")
local FROM_HELP = assert(help:match("%*pipe%-completion%*.->lua\n(.-)\n<"))

-- Letters open the menu too, as they do with most completion plugins.
local INIT = [[
  vim.api.nvim_create_autocmd("LspAttach", { callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    local provider = client.server_capabilities.completionProvider
    vim.list_extend(provider.triggerCharacters, vim.split("abcdefghijklmnopqrstuvwxyz", ""))
    vim.b[event.buf].triggers = provider.triggerCharacters
  end })
  vim.lsp.enable("pipe")
]] .. FROM_HELP

local PROGRAM = [[
const orderTotal = 0, orders = [1.5, 2];
def sum(xs) =
  $$.reduce((a, b) => a + b, 0)
orders
  |> sum as total
  |> Math.round
  |> #.toFixed
  |> [#, total] as order
  |> console.log;
]]

local MENU = "vim.tbl_map(function(it) return it.abbr end, vim.fn.complete_info().items)"

scenario("typing: suggestions change nothing that is typed, and members are sorted", function(nvim)
  nvim:open("warm.pipe", '"a,b"\n  |> #.split(",")\n  |> #.length\n')
  nvim:sees("string[]")
  nvim:press("Go|> #.")
  nvim:expect(("return vim.list_slice(%s, 1, 6)"):format(MENU), {
    "toExponential",
    "toFixed",
    "toLocaleString",
    "toPrecision",
    "toString",
    "valueOf",
  })
  nvim:press(" as t")
  nvim:expect("return " .. MENU, {})
  nvim:press("<Esc>")

  nvim:open("a.pipe", "")
  nvim:press("i" .. vim.trim(PROGRAM):gsub("\n *", "<CR>") .. "<Esc>")
  nvim:expect("return vim.g.completions > 20", true)
  nvim:holds(PROGRAM)

  nvim:open("b.tpipe", "")
  nvim:press('i/** a */<CR>const view = "a"<CR>|> <lt>p id="b">{#}<lt>br /><Esc>A;<Esc>')
  nvim:holds('/** a */\nconst view = "a"\n  |> <p id="b">{#}<br /></p>;')
  nvim:press("0fpcwspan<Esc>")
  nvim:holds('/** a */\nconst view = "a"\n  |> <span id="b">{#}<br /></span>;')
end, { types = true, init = INIT })
