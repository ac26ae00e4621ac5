-- Runs each scenario in a Neovim of its own. An argument keeps those whose name contains it.
local Editor = dofile("test/editor.lua")

local filter = arg[1] or ""
local passed, failed = 0, 0

---@alias pipe.test.Body fun(nvim: pipe.test.Editor)
---@alias pipe.test.Scenario fun(name: string, body: pipe.test.Body, options?: pipe.test.Options)

---@type pipe.test.Scenario
local function scenario(name, body, options)
  if not name:find(filter, 1, true) then
    return
  end
  local nvim = Editor.start(options or {})
  local ok, failure = xpcall(function()
    body(nvim)
    -- An error in a callback reaches no caller, so look for its trace.
    local messages = nvim:messages()
    for _, trace in ipairs({ "stack traceback", "E%d+:", "%[LSP%]", "LSP%[%S+%]: Error" }) do
      assert(not messages:find(trace), "Neovim erred")
    end
  end, debug.traceback)
  io.write(ok and "ok    " or "FAIL  ", name, "\n")
  if ok then
    passed = passed + 1
  else
    failed = failed + 1
    local screen = select(2, pcall(nvim.screen, nvim)):gsub("\n~[~ │]*%f[\n]", "")
    io.write(failure, "\n", screen, "\n", select(2, pcall(nvim.messages, nvim)), "\n")
  end
  io.flush()
  nvim:stop()
end

for _, file in ipairs(vim.fn.glob("test/scenarios/*.lua", false, true)) do
  assert(loadfile(file))(scenario)
end

io.write(("%d passed, %d failed\n"):format(passed, failed))
vim.cmd.cquit({ count = (failed == 0 and passed > 0) and 0 or 1 })
