local scenario = ... ---@type pipe.test.Scenario

local SERVER = "node_modules/pipe-lsp-plugin/bin/pipe-lsp"
local ASKED_AND_RAN = "return { vim.g.asked, vim.fn.filereadable('ran') }"

---@param nvim pipe.test.Editor
---@param path string
---@param script string run after it has left the file `ran` in the project
local function install(nvim, path, script)
  nvim:write(path, ("#!/bin/sh\ntouch '%s/project/ran'\n%s\n"):format(nvim.home, script))
  nvim:lua("vim.fn.setfperm(..., 'rwx------')", path)
end

---@param nvim pipe.test.Editor
---@param name string
---@param version string
local function install_typescript(nvim, name, version)
  local manifest = vim.json.encode({ name = "typescript", version = version })
  nvim:write(("node_modules/%s/package.json"):format(name), manifest)
  install(nvim, ("node_modules/%s/bin/tsc"):format(name), 'exec "$PIPE_TYPESCRIPT/bin/tsc" "$@"')
end

---Gives this answer whenever the plugin asks.
---@param nvim pipe.test.Editor
---@param answer "ignore"|"deny"|"allow"
local function will_answer(nvim, answer)
  local prepare = [[
    local answer = ...
    vim.g.asked = vim.g.asked or 0
    vim.fn.confirm = function(_, choices)
      vim.g.asked = vim.g.asked + 1
      return vim.fn.index(vim.split(choices, "\n"), "&" .. answer) + 1
    end
  ]]
  nvim:lua(prepare, answer)
end

---@param nvim pipe.test.Editor
---@param answer "ignore"|"deny"|"allow"
local function install_server(nvim, answer)
  install(nvim, SERVER, 'exec "$PIPE_LSP" "$@"')
  will_answer(nvim, answer)
end

---@param setting string
---@return pipe.test.Options
local function with(setting)
  return { init = ("vim.lsp.config('pipe', { %s })\nvim.lsp.enable('pipe')"):format(setting) }
end

local TYPES = with("settings = { pipe = { types = { enable = true } } }")
local STORED = [[
  local list = vim.fn.stdpath("state") .. "/trust"
  return vim.uv.fs_stat(list) and (vim.fn.readfile(list)[1] or ""):match("^%S+") or "nothing"
]]

for _, on_path in ipairs({ true, false }) do
  local others = on_path and "one" or "none"
  scenario(("trust: the project's server runs, with %s on $PATH"):format(others), function(nvim)
    install_server(nvim, "allow")
    nvim:write("app/package.json", "{}")
    nvim:open(on_path and "app/a.pipe" or "app/a.js", "1 |> 2\n")
    nvim:expect(ASKED_AND_RAN, { 1, 1 })
    nvim:diagnostics({ "topic-missing: 2" })
    nvim:command("checkhealth pipe")
    nvim:sees("pipe-lsp-plugin/bin/pipe-lsp")
  end, { server = on_path })
end

for answer, stored in vim.spairs({ ignore = "nothing", deny = "!" }) do
  scenario(("trust: the project's server does not run after %q"):format(answer), function(nvim)
    install_server(nvim, answer)
    nvim:open("a.pipe", "1\n")
    nvim:open("b.pipe", "1\n")
    nvim:expect(ASKED_AND_RAN, { 1, 0 })
    nvim:expect(STORED, stored)
  end)
end

for setting, ran in
  vim.spairs({
    ["cmd = { 'pipe-lsp', '--stdio' }"] = 0,
    ["init_options = { trusted = false }"] = 0,
    ["init_options = { trusted = true }"] = 1,
  })
do
  scenario(("trust: nothing is asked with %s"):format(setting), function(nvim)
    install_server(nvim, "ignore")
    nvim:open("a.pipe", "1\n")
    nvim:expect(ASKED_AND_RAN, { 0, ran })
  end, with(setting))
end

---Leaves on $PATH only the scenario's own folder, and what the project's programs need.
---@param nvim pipe.test.Editor
local function hide_global_typescript(nvim)
  for _, tool in ipairs({ "node", "touch" }) do
    assert(vim.uv.fs_symlink(vim.fn.exepath(tool), ("%s/bin/%s"):format(nvim.home, tool)))
  end
  nvim:lua("vim.env.PATH = ...", nvim.home .. "/bin")
end

local TYPED = '"a,b"\n  |> #.split(",")\n  |> #.length\n'

scenario("trust: the project's tsc waits for an answer, which :PipeTrust changes", function(nvim)
  hide_global_typescript(nvim)
  install_typescript(nvim, "typescript", "7.0.0")
  will_answer(nvim, "deny")
  nvim:open("a.pipe", TYPED)
  nvim:expect(STORED, "!")
  nvim:command("checkhealth pipe")
  nvim:sees("project is not trusted", "Run :PipeTrust")
  nvim:command("close")
  nvim:type("G:PipeEvaluate<CR>")
  nvim:sees("Value  2")
  nvim:expect(ASKED_AND_RAN, { 1, 0 })

  nvim:type(":PipeTrust<CR>")
  nvim:sees(": string[]")
  nvim:expect(ASKED_AND_RAN, { 1, 1 })
  nvim:expect(STORED, "directory")

  nvim:type(":PipeTrust remove<CR>")
  nvim:attached()
  nvim:loses(": string[]")
  nvim:expect(STORED, "nothing")
  nvim:expect("return { vim.g.asked, #vim.lsp.get_clients() }", { 1, 1 })
end, TYPES)

scenario("trust: until there is an answer, types come from the tsc on $PATH", function(nvim)
  assert(vim.uv.fs_symlink(vim.env.PIPE_TYPESCRIPT .. "/bin/tsc", nvim.home .. "/bin/tsc"))
  install_typescript(nvim, "typescript", "7.0.0")
  will_answer(nvim, "ignore")
  nvim:open("a.pipe", TYPED)
  nvim:sees(": string[]")
  nvim:expect(ASKED_AND_RAN, { 1, 0 })
end, TYPES)

scenario("trust: an old TypeScript is not asked about, and a 7 installed later is", function(nvim)
  hide_global_typescript(nvim)
  install_typescript(nvim, "typescript", "6.0.2")
  will_answer(nvim, "allow")
  nvim:open("a.pipe", TYPED)
  nvim:hears("types need TypeScript 7")
  nvim:command("checkhealth pipe")
  nvim:sees("WARNING TypeScript 6.0.2 is too old", "typescript@7")
  nvim:command("close")

  install_typescript(nvim, "@typescript/native", "7.0.1")
  nvim:type("G^K")
  nvim:sees('"a,b".split(",").length')
  nvim:expect(ASKED_AND_RAN, { 0, 0 })
  nvim:press("gg")
  nvim:command("doautocmd FocusGained")
  nvim:sees(": string[]")
  nvim:expect(ASKED_AND_RAN, { 1, 1 })
  nvim:command("checkhealth pipe")
  nvim:sees("OK TypeScript 7.0.1", "@typescript/native")
end, TYPES)

scenario("trust: the question waits for Normal mode, and its answer is kept", function(nvim)
  install(nvim, SERVER, 'exec "$PIPE_LSP" "$@"')
  local terminal = nvim:attach_terminal()
  nvim:edit("a.js", "")
  nvim:press("ia |> abs")
  nvim:attached()
  nvim:press("(#)")
  nvim:holds("a |> abs(#)")
  nvim:expect("return vim.fn.filereadable('ran')", 0)
  nvim:press("<Esc>")
  for _, text in ipairs({ "do you trust", SERVER, "[i]gnore, (d)eny, (a)llow" }) do
    nvim:await_text(terminal, text, true)
  end
  nvim:press("a")
  nvim:expect("return vim.fn.filereadable('ran')", 1)
  nvim:attached()
  nvim:expect(STORED, "directory")
end)

scenario("trust: a Neovim without a UI does not wait for an answer", function(nvim)
  install(nvim, SERVER, 'exec "$PIPE_LSP" "$@"')
  nvim:open("a.pipe", "6 |> # * 7\n")
  nvim:press("$")
  nvim:type(":PipeEvaluate<CR>")
  nvim:sees("Value  42")
  nvim:expect(STORED, "nothing")
  nvim:expect("return vim.fn.filereadable('ran')", 0)
end)
