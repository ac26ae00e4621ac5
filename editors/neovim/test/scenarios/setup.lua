local scenario = ... ---@type pipe.test.Scenario

local help = vim.iter(vim.fn.readfile("doc/pipe.txt"))
local JAVASCRIPT_LINE = assert(help:find(function(line)
  return line:find("vim.filetype.add", 1, true)
end))

scenario(":PipeBuild colours the open buffers", function(nvim)
  nvim:edit("a.pipe", "1 |> f\n")
  nvim:colours({ ["|>"] = "pipeOperator" })
  nvim:type(":PipeBuild<CR>")
  nvim:colours({ ["|>"] = "@operator.pipe" })
end, { parser = false })

scenario(":PipeBuild without a compiler says so", function(nvim)
  nvim:command("let $CC = 'no-such-cc'")
  nvim:lua("vim.notify = function(message) print(message) end")
  nvim:type(":PipeBuild<CR>")
  nvim:hears("there is no C compiler `no-such-cc`")
end, { parser = false })

scenario(".js files are left alone", function(nvim)
  nvim:edit("a.js", "1 |> # + 1\n")
  nvim:type(":PipeEvaluate<CR>")
  nvim:hears("this is not a Pipe buffer")
  nvim:expect("return vim.bo.filetype", "javascript")
end)

scenario("the help's one line turns Pipe on for .js files", function(nvim)
  nvim:open("a.js", "1 |> 2\n")
  nvim:colours({ ["|>"] = "@operator.pipe" })
  nvim:diagnostics({ "topic-missing: 2" })
  nvim:type("A + #<Esc>:PipeEvaluate<CR>")
  nvim:sees("Value  3")
end, { init = 'vim.lsp.enable("pipe")\n' .. JAVASCRIPT_LINE })

scenario(":checkhealth reports the binary, the dialect and the parser", function(nvim)
  nvim:open("a.pipe", "1\n")
  nvim:command("checkhealth pipe")
  nvim:sees("OK pipe-lsp ", "a.pipe: dialect pipe", "OK the parsers and their queries load")
  nvim:sees("types are off")
  nvim:loses("WARNING")
  nvim:loses("ERROR")
end)

scenario("a missing binary is reported, with what to do", function(nvim)
  nvim:edit("a.pipe", "1 |> # + 1\n")
  nvim:hears("`pipe-lsp` was not found. See :help pipe-install")
  nvim:command("messages clear")
  nvim:type(":PipeEvaluate<CR>")
  nvim:hears("`pipe-lsp` was not found")
  nvim:command("checkhealth pipe")
  nvim:sees("ERROR pipe-lsp was not found", "cargo install", "Run :PipeBuild")
end, { server = false, parser = false })

---Installs a server in the project, and gives `answer` whenever Neovim asks for trust.
---@param nvim pipe.test.Editor
---@param answer "ignore"|"deny"|"allow"
local function install_in_project(nvim, answer)
  local packed = "node_modules/pipe-lsp-plugin/bin/pipe-lsp"
  nvim:write(packed, '#!/bin/sh\ntouch ran\nexec "$PIPE_LSP" "$@"\n')
  local prepare = [[
    local packed, answer = ...
    vim.fn.setfperm(packed, "rwx------")
    vim.fn.mkdir(vim.fn.stdpath("state"), "p")
    vim.g.asked = 0
    vim.fn.confirm = function(_, choices)
      vim.g.asked = vim.g.asked + 1
      return vim.fn.index(vim.split(choices, "\n"), "&" .. answer) + 1
    end
  ]]
  nvim:lua(prepare, packed, answer)
end

local ASKED_AND_RAN = "return { vim.g.asked, vim.fn.filereadable('ran') }"

for _, on_path in ipairs({ true, false }) do
  local others = on_path and "one" or "none"
  scenario(("a trusted project's server runs, with %s on $PATH"):format(others), function(nvim)
    install_in_project(nvim, "allow")
    nvim:write("app/package.json", "{}")
    nvim:open("app/a.pipe", "1 |> 2\n")
    nvim:diagnostics({ "topic-missing: 2" })
    nvim:expect(ASKED_AND_RAN, { 1, 1 })
    nvim:command("checkhealth pipe")
    nvim:sees("pipe-lsp-plugin/bin/pipe-lsp")
  end, { server = on_path })
end

for _, answer in ipairs({ "ignore", "deny" }) do
  scenario(("the project's server does not run after %q"):format(answer), function(nvim)
    install_in_project(nvim, answer)
    nvim:open("a.pipe", "1\n")
    nvim:open("b.pipe", "1\n")
    nvim:expect(ASKED_AND_RAN, { 1, 0 })
  end)
end

local SETTINGS = { "cmd = { 'pipe-lsp', '--stdio' }", "init_options = { trusted = false }" }
for _, setting in ipairs(SETTINGS) do
  scenario(("the project's server does not run with %s"):format(setting), function(nvim)
    install_in_project(nvim, "allow")
    nvim:open("a.pipe", "1\n")
    nvim:expect(ASKED_AND_RAN, { 0, 0 })
  end, { init = ("vim.lsp.config('pipe', { %s })\nvim.lsp.enable('pipe')"):format(setting) })
end

scenario("a server that is not enabled is reported", function(nvim)
  nvim:edit("a.pipe", "1\n")
  nvim:type(":PipeDesugar<CR>")
  nvim:hears('Add vim.lsp.enable("pipe")')
end, { init = "" })

scenario(":edit starts a server that has stopped", function(nvim)
  nvim:open("a.pipe", "1 |> # + 1\n")
  nvim:lua("vim.lsp.get_clients()[1]:stop()")
  nvim:expect("return #vim.lsp.get_clients()", 0)
  nvim:type(":PipeEvaluate<CR>")
  nvim:hears(":edit starts it")
  nvim:command("edit")
  nvim:attached()
  nvim:type(":PipeEvaluate<CR>")
  nvim:sees("Value  2")
end)

scenario(":help has every command, and its tags are current", function(nvim)
  for _, tag in ipairs({ ":PipeEvaluate", ":PipeDesugar", ":PipeBuild", "pipe-install" }) do
    nvim:command("help " .. tag)
    nvim:expect(("return vim.fn.getline('.'):find(%q, 1, true) ~= nil"):format(tag), true)
  end
  nvim:write("doc/pipe.txt", table.concat(vim.fn.readfile("doc/pipe.txt"), "\n"))
  nvim:command("helptags doc")
  nvim:expect("return vim.fn.readfile('doc/tags')", vim.fn.readfile("doc/tags"))
end)
