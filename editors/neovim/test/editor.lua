-- A real Neovim in a child process, with its own folders, driven by keys and read from its screen.
local TIMEOUT_MS = 60000
local RETRY_MS = 5000

local plugin = assert(vim.uv.cwd())

---@class pipe.test.Options
---@field init? string lines for init.lua, after the plugin is on 'runtimepath'
---@field parser? boolean false to start without the built parser
---@field server? boolean false to start without pipe-lsp on $PATH
---@field types? boolean true to turn types on, with TypeScript in a trusted project

---@class pipe.test.Editor
---@field home string
---@field channel integer
local Editor = {}
Editor.__index = Editor

---@param path string
---@param text string
local function write(path, text)
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  local file = assert(io.open(path, "wb"))
  file:write(text)
  file:close()
end

---@param options pipe.test.Options
---@return pipe.test.Editor
function Editor.start(options)
  local home = vim.fn.tempname()
  write(home .. "/project/pipe.toml", "")
  -- Off unless asked for, or what a scenario sees would depend on a tsc on $PATH.
  local settings = { types = { enable = options.types == true } }
  if options.types then
    vim.fn.mkdir(home .. "/project/node_modules")
    assert(vim.uv.fs_symlink(vim.env.PIPE_TYPESCRIPT, home .. "/project/node_modules/typescript"))
    local project = vim.uv.fs_realpath(home .. "/project")
    write(home .. "/state/nvim/trust", ("directory %s\n"):format(project))
  end
  write(
    home .. "/init.lua",
    ("vim.opt.runtimepath:append(%q)\n"):format(plugin)
      .. "vim.o.columns, vim.o.lines, vim.o.expandtab, vim.o.shiftwidth = 140, 50, true, 2\n"
      .. ("vim.lsp.config('pipe', { settings = { pipe = %s } })\n"):format(vim.inspect(settings))
      .. (options.init or 'vim.lsp.enable("pipe")')
  )
  vim.fn.mkdir(home .. "/bin")
  if options.server ~= false then
    assert(vim.uv.fs_symlink(vim.env.PIPE_LSP, home .. "/bin/pipe-lsp"))
  end
  if options.parser ~= false then
    vim.fn.mkdir(home .. "/data/nvim", "p")
    assert(vim.uv.fs_symlink(vim.fn.stdpath("data") .. "/site", home .. "/data/nvim/site"))
  end

  -- A pipe-lsp that is installed on the machine must not stand in for the one under test.
  local path = vim.tbl_filter(function(folder)
    return not vim.uv.fs_stat(folder .. "/pipe-lsp")
  end, vim.split(vim.env.PATH, ":"))
  local command = { vim.v.progpath, "--embed", "--headless", "-n", "-u", home .. "/init.lua" }
  local channel = vim.fn.jobstart(command, {
    rpc = true,
    cwd = home .. "/project",
    env = {
      PATH = home .. "/bin:" .. table.concat(path, ":"),
      XDG_CACHE_HOME = home .. "/cache",
      XDG_DATA_HOME = home .. "/data",
      XDG_STATE_HOME = home .. "/state",
    },
  })
  local editor = setmetatable({ home = home, channel = channel }, Editor)
  editor:wait("start-up", "return vim.v.vim_did_enter == 1")
  return editor
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
end

---@param code string
---@return any
function Editor:lua(code, ...)
  assert(not self:is_blocked(), "Neovim waits for a key")
  return vim.rpcrequest(self.channel, "nvim_exec_lua", code, { ... })
end

---@param command string
function Editor:command(command)
  vim.rpcrequest(self.channel, "nvim_command", command)
end

---Types keys, in the notation of mappings, and returns when Neovim has taken them all.
---@param keys string
function Editor:type(keys)
  self:lua("vim.api.nvim_feedkeys(vim.keycode(...), 'tx', false)", keys)
end

local COUNT_COMPLETIONS = [[
  vim.g.completions = vim.g.completions or 0
  vim.api.nvim_create_autocmd("LspRequest", {
    group = vim.api.nvim_create_augroup("test.press", {}),
    callback = function(event)
      local request = event.data.request
      if request.type == "pending" and request.method == "textDocument/completion" then
        vim.g.completions = vim.g.completions + 1
      end
    end,
  })
]]
-- Neovim asks for completions from a timer, so a scenario lists the keys that do in `b:triggers`.
local COMPLETIONS_AFTER_KEY = [[
  local is_trigger = vim.fn.mode() == "i" and vim.list_contains(vim.b.triggers or {}, ...)
  return vim.g.completions + (is_trigger and vim.fn.pumvisible() == 0 and 1 or 0)
]]
local IS_ANSWERED = [[
  return (vim.g.completions >= ... or vim.fn.pumvisible() == 1)
    and vim.iter(vim.lsp.get_clients({ name = "pipe" })):all(function(client)
      return not vim.iter(vim.tbl_values(client.requests)):any(function(request)
        return request.type == "pending" and not request.method:find("Hint")
      end)
    end)
]]

---In the middle of a command, or at a question, Neovim answers no other call.
---@return boolean
function Editor:is_blocked()
  return vim.rpcrequest(self.channel, "nvim_get_mode").blocking
end

---As `type`, but stays in Insert mode, and lets the server answer each key before the next.
---@param keys string characters, and keys such as `<CR>`; `<lt>` is `<`
function Editor:press(keys)
  self:lua(COUNT_COMPLETIONS)
  while keys ~= "" do
    local key = keys:match("^<[%w-]+>") or keys:sub(1, 1)
    keys = keys:sub(#key + 1)
    local wanted = self:is_blocked() and 0 or self:lua(COMPLETIONS_AFTER_KEY, key)
    vim.rpcrequest(self.channel, "nvim_input", key)
    local held = vim.wait(TIMEOUT_MS, function()
      return self:is_blocked() or self:lua(IS_ANSWERED, wanted)
    end, 2)
    assert(held, "no answer to " .. key)
  end
end

---Waits for exactly this text in the buffer.
---@param text string
function Editor:holds(text)
  self:expect("return vim.fn.getline(1, '$')", vim.split(text:gsub("\n$", ""), "\n"))
end

---Picks a word from the completion menu at the end of the line. Asks again while it is not there.
---@param word string
function Editor:complete(word)
  local find = [[
    local word = ...
    for index, item in ipairs(vim.fn.complete_info({ "items" }).items) do
      if item.word == word then
        return index
      end
    end
    return false
  ]]
  local index
  local deadline = vim.uv.hrtime() + TIMEOUT_MS * 1e6
  repeat
    assert(vim.uv.hrtime() < deadline, "never offered: " .. word)
    -- Unlike `type`, this stays in Insert mode.
    vim.rpcrequest(self.channel, "nvim_input", "<Esc>A<C-x><C-o>")
    vim.wait(RETRY_MS, function()
      index = self:lua(find, word)
      return index ~= false
    end, 20)
  until index
  vim.rpcrequest(self.channel, "nvim_input", ("<Down>"):rep(index - 1) .. "<C-y><Esc>")
end

---@param name string
---@param text string
function Editor:write(name, text)
  write(self.home .. "/project/" .. name, text)
end

---Writes a file and edits it.
---@param name string
---@param text string
function Editor:edit(name, text)
  self:write(name, text)
  self:lua("vim.cmd.edit(vim.fn.fnameescape(...))", name)
end

---As `edit`, and waits for the server.
---@param name string
---@param text string
function Editor:open(name, text)
  self:edit(name, text)
  self:attached()
end

function Editor:attached()
  self:wait("the server", "return #vim.lsp.get_clients({ name = 'pipe', bufnr = 0 }) == 1")
end

---@param code string
---@param expected any
function Editor:expect(code, expected)
  local actual
  local held = vim.wait(TIMEOUT_MS, function()
    actual = self:lua(code)
    return vim.deep_equal(actual, expected)
  end, 20)
  assert(held, ("%s\nwanted %s\ngot %s"):format(code, vim.inspect(expected), vim.inspect(actual)))
end

---@param what string
---@param code string
function Editor:wait(what, code)
  local held = vim.wait(TIMEOUT_MS, function()
    return self:lua(code) == true
  end, 20)
  assert(held, "timed out waiting for " .. what)
end

---@return string
function Editor:screen()
  return self:lua([[
    vim.cmd.redraw()
    local rows = {}
    for row = 1, vim.o.lines do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub(" +$", "")
    end
    return table.concat(rows, "\n")
  ]])
end

---Gives the editor a user interface, without which it asks no questions.
---@return fun(): string read what the terminal shows, even while the editor waits for a key
function Editor:attach_terminal()
  vim.o.columns, vim.o.lines = 140, 50
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_set_current_buf(buffer)
  local address = self:lua("return vim.v.servername")
  vim.fn.jobstart({ vim.v.progpath, "--remote-ui", "--server", address }, { term = true })
  self:expect("return #vim.api.nvim_list_uis()", 1)
  return function()
    return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
  end
end

---@return string
function Editor:messages()
  return self:lua("return vim.fn.execute('messages')")
end

---@param read fun(editor: pipe.test.Editor): string
---@param text string
---@param present boolean
function Editor:await_text(read, text, present)
  local held = vim.wait(TIMEOUT_MS, function()
    return (read(self):find(text, 1, true) ~= nil) == present
  end, 20)
  assert(held, ("%s: %s"):format(present and "never shown" or "still shown", text))
end

---Waits until each text is on the screen.
---@param ... string
function Editor:sees(...)
  for _, text in ipairs({ ... }) do
    self:await_text(Editor.screen, text, true)
  end
end

---Waits until a text is off the screen.
---@param text string
function Editor:loses(text)
  self:await_text(Editor.screen, text, false)
end

---Waits for a message.
---@param text string
function Editor:hears(text)
  self:await_text(Editor.messages, text, true)
end

---Waits for exactly these diagnostics, each as `code: underlined text`.
---@param expected string[]
function Editor:diagnostics(expected)
  self:expect(
    [[
      local found = vim.tbl_map(function(it)
        -- One that an edit has overtaken may lie past the end.
        local is_inside, text =
          pcall(vim.api.nvim_buf_get_text, 0, it.lnum, it.col, it.end_lnum, it.end_col, {})
        return it.code .. ": " .. (is_inside and table.concat(text, "\n") or "")
      end, vim.diagnostic.get(0))
      table.sort(found)
      return found
    ]],
    expected
  )
end

---Checks the colour that wins at the first place where each text stands.
---@param expected table<string, string> a highlight group by text
function Editor:colours(expected)
  for text, group in pairs(expected) do
    local code = [[
      vim.cmd.redraw()
      vim.fn.cursor(1, 1)
      local at = vim.fn.searchpos("\\C\\V" .. %q, "cnW")
      local found = vim.inspect_pos(0, at[1] - 1, at[2] - 1)
      local top = found.treesitter[#found.treesitter] or found.syntax[#found.syntax]
      return top and top.hl_group
    ]]
    self:expect(code:format(text), group)
  end
end

return Editor
