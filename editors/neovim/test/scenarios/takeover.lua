local scenario = ... ---@type pipe.test.Scenario

-- Two servers inside Neovim, each of which flags the first character of every buffer.
local OTHERS = [[
  for _, name in ipairs({ "ts_ls", "eslint" }) do
    local function start(dispatchers)
      local function request(method, _, reply)
        local tokens = { full = true, legend = { tokenTypes = {}, tokenModifiers = {} } }
        local capabilities = { textDocumentSync = 1, semanticTokensProvider = tokens }
        reply(nil, method == "initialize" and { capabilities = capabilities } or nil)
        return true, 1
      end
      local function notify(method, params)
        if method == "textDocument/didOpen" or method == "textDocument/didClose" then
          local range = { start = { line = 0, character = 0 } }
          range["end"] = { line = 0, character = 1 }
          local flag = { code = name, message = name, range = range }
          vim.schedule(function()
            local found = { uri = params.textDocument.uri, diagnostics = { flag } }
            dispatchers.notification("textDocument/publishDiagnostics", found)
          end)
        end
        return true
      end
      local function no() return false end
      return { request = request, notify = notify, is_closing = no, terminate = no }
    end
    local filetypes = { "javascript", "javascriptreact", "typescript", "typescriptreact" }
    vim.lsp.config(name, { cmd = start, filetypes = filetypes })
  end
  vim.cmd("autocmd FileType javascript setlocal formatprg=prettier")
  vim.lsp.enable({ "pipe", "ts_ls", "eslint" })
]]

local SERVERS = [[
  local names = vim.tbl_map(function(it) return it.name end, vim.lsp.get_clients({ bufnr = 0 }))
  table.sort(names)
  return table.concat(names, " ")
]]

scenario("takeover: from the first |> typed, until it is written without one", function(nvim)
  nvim:edit("a.js", "const n = 1\n")
  nvim:diagnostics({ "eslint: c", "ts_ls: c" })
  nvim:type(":PipeEvaluate<CR>")
  nvim:hears("this is not a Pipe buffer")
  nvim:expect("return #vim.lsp.get_clients({ name = 'pipe', _uninitialized = true })", 0)

  nvim:press("o|>")
  nvim:expect(SERVERS, "eslint pipe")
  nvim:press(" 2<CR>|> # + 1<Esc>")
  nvim:holds("const n = 1\n  |> 2\n  |> # + 1")
  -- As a plugin that loads late does, this offers every buffer to every server again.
  nvim:lua("vim.lsp.enable('ts_ls')")
  nvim:expect(SERVERS, "eslint pipe")
  nvim:diagnostics({ "eslint: c", "topic-missing: 2" })
  nvim:colours({ ["#"] = "@variable.builtin.topic.pipe" })
  nvim:expect("return { vim.bo.filetype, vim.bo.formatprg }", { "javascript", "prettier" })

  nvim:type(":write | edit<CR>")
  nvim:expect(SERVERS, "eslint pipe")
  nvim:diagnostics({ "eslint: c", "topic-missing: 2" })
  nvim:colours({ ["#"] = "@variable.builtin.topic.pipe" })

  nvim:type("ggcGlet n<Esc>:write<CR>")
  nvim:expect(SERVERS, "eslint ts_ls")
  nvim:diagnostics({ "eslint: l", "ts_ls: l" })
  nvim:colours({ let = "javaScriptReserved" })
  nvim:type("A = 1 |> 3<Esc>")
  nvim:diagnostics({ "eslint: l", "topic-missing: 3" })
end, { init = OTHERS })

scenario("takeover: on opening, of the files that use Pipe and no others", function(nvim)
  nvim:edit("text.jsx", '// a |> b\nconst a = ["|>", /|>/, <p>{"|>"}</p>];\n')
  nvim:command("let g:text = bufnr()")
  nvim:open("a.ts", "const same = <T>(x: T) => x;\n<number>2 |> same |> # * 3\n")
  nvim:expect(SERVERS, "eslint pipe")
  nvim:colours({ ["#"] = "@variable.builtin.topic.pipe_typescript" })
  nvim:type("G$:PipeEvaluate<CR>")
  nvim:sees("Value  6")
  nvim:open("b.tsx", "const b: Node = <main /> |> 2;\n")
  nvim:diagnostics({ "eslint: c", "topic-missing: 2" })
  nvim:open("c.mjs", "def twice(n) = $$ * 2\n1 |> tw\n")
  nvim:command("set completeopt=menuone,noinsert | 2")
  nvim:complete("twice")
  nvim:holds("def twice(n) = $$ * 2\n1 |> twice")
  nvim:command("let g:pipe_takeover = v:false")
  nvim:edit("d.js", "1 |> 2\n")
  nvim:diagnostics({ "eslint: 1", "ts_ls: 1" })
  nvim:expect("return vim.tbl_count(vim.lsp.get_clients({ name = 'pipe' })[1].attached_buffers)", 3)
  nvim:command("execute 'buffer' g:text")
  nvim:expect(SERVERS, "eslint ts_ls")
  nvim:command("unlet g:pipe_takeover")
  nvim:type("gggcc")
  nvim:expect(SERVERS, "eslint pipe")
end, { init = OTHERS })

scenario("takeover: a root_dir of the user's does not bring in plain files", function(nvim)
  nvim:lua("vim.lsp.config('pipe', { root_dir = vim.fn.getcwd() })")
  nvim:edit("a.js", "const n = 1\n")
  nvim:expect("return #vim.lsp.get_clients({ name = 'pipe' })", 1)
  nvim:expect(SERVERS, "eslint ts_ls")
  nvim:type("A |> 2<Esc>")
  nvim:expect(SERVERS, "eslint pipe")
  nvim:diagnostics({ "eslint: c", "topic-missing: 2" })
end, { init = OTHERS })

scenario("takeover: there are colours without the parser", function(nvim)
  nvim:open("a.js", "1 |> # + 1\n")
  nvim:colours({ ["|>"] = "pipeOperator", ["#"] = "pipeTopic" })
end, { parser = false })
