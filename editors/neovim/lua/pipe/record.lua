-- :PipeRecord
local binary = require("pipe.binary")
local config = require("pipe.config")
local notify = require("pipe.notify")
local server = require("pipe.server")
local trust = require("pipe.trust")
local view = require("pipe.view")

local M = {}

local HEIGHT = 12

local terminal = -1

---Only what the user typed meets a shell.
---@param typed string
---@return string[]
local function recorded(typed)
  if typed == "" then
    return { "npm", "test" }
  end
  -- 'shell' may hold arguments, or a quoted path.
  local quoted, rest = vim.o.shell:match('^"(.-)"(.*)')
  local words = vim.split((rest or vim.o.shell) .. " " .. vim.o.shellcmdflag, "%s+", {
    trimempty = true,
  })
  return vim.list_extend(vim.list_extend({ quoted }, words), { typed })
end

---A new terminal, in the window of the last one if that is in this tab.
---@param source integer
---@return integer window
local function open(source)
  local earlier, window = terminal, vim.fn.bufwinid(terminal)
  terminal = view.create()
  vim.b[terminal].pipe_source = source
  if window ~= -1 then
    vim.api.nvim_win_set_buf(window, terminal)
  end
  if vim.api.nvim_buf_is_valid(earlier) then
    vim.api.nvim_buf_delete(earlier, { force = true })
  end
  return view.show(terminal, { split = "below", win = -1, height = HEIGHT, style = "minimal" })
end

---@param typed string a command line, or an empty string for `npm test`
function M.start(typed)
  -- The buffer need not be one of ours: a test is often plain JavaScript.
  local source = view.source()
  local client = server.client(source)
  local root = client and client.root_dir or config.root(source)
  if not trust.permits(root, "recorded") then
    return
  end
  local command = binary.command(root)
  if not command then
    return notify(binary.missing(root) or "`pipe-lsp` was not found. See :help pipe-install")
  end
  vim.list_extend(vim.list_extend(command, { "record", "--" }), recorded(typed))

  -- The server's environment, so that both mean the same cache.
  local job = { term = true, cwd = vim.fs.root(source, "package.json") or root }
  job.env = next(config.get().cmd_env or {}) and config.get().cmd_env or nil
  local window = open(source)
  vim.wo[window][0].winfixheight = true
  vim.api.nvim_win_call(window, function()
    vim.fn.jobstart(command, job)
    -- A terminal scrolls with its output only while the cursor is on its last line.
    vim.fn.cursor(vim.fn.line("$"), 1)
  end)
end

return M
