-- Takes over a JavaScript or TypeScript buffer that uses Pipe. The buffer keeps its filetype, so
-- that linters, formatters and snippets still find it, and loses the servers that would flag `|>`.
local config = require("pipe.config")
local detect = require("pipe.detect")
local filetypes = require("pipe.filetypes")
local indent = require("pipe.indent")
local setup = require("pipe.buffer")

local M = {}

-- Each is a client's name, or its program's.
local REPLACED = {
  "biome",
  "deno",
  "denols",
  "flow",
  "oxlint",
  "quick_lint_js",
  "ts_ls",
  "tsc",
  "tsgo",
  "tsserver",
  "typescript-language-server",
  "typescript-tools",
  "vtsls",
}

---After `LspAttach`, Neovim schedules one more step, which complains if the client has gone.
---@param detach function
function M.after_attaching(detach, ...)
  vim.schedule_wrap(vim.schedule_wrap(detach))(...)
end

---@param client vim.lsp.Client
---@return boolean
local function is_replaced(client)
  local command = client.config.cmd
  local program = type(command) == "table" and vim.fn.fnamemodify(command[1] or "", ":t:r")
  local names = vim.list_extend(vim.list_slice(REPLACED), vim.g.pipe_replaces or {})
  return vim.list_contains(names, client.name) or vim.list_contains(names, program)
end

---@param buffer integer
local function dismiss_others(buffer)
  if not (vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].pipe_filetype) then
    return
  end
  for _, client in ipairs(vim.tbl_filter(is_replaced, vim.lsp.get_clients())) do
    if vim.lsp.buf_is_attached(buffer, client.id) then
      vim.lsp.buf_detach_client(buffer, client.id)
    end
    for _, is_pulled in ipairs({ false, true }) do
      local namespace = vim.lsp.diagnostic.get_namespace(client.id, is_pulled)
      if next(vim.diagnostic.count(buffer, { namespace = namespace })) then
        vim.diagnostic.reset(namespace, buffer)
      end
    end
  end
end

---@param buffer integer
---@return integer group emptied of the buffer's commands
local function fresh_group(buffer)
  local group = vim.api.nvim_create_augroup("pipe.takeover", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  return group
end

---@param buffer integer
local function give_back(buffer)
  fresh_group(buffer)
  for _, client in ipairs(vim.lsp.get_clients({ name = "pipe", bufnr = buffer })) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
  -- This undoes our options, and brings the other servers back.
  vim.bo[buffer].filetype = vim.bo[buffer].filetype
end

---@param buffer integer
---@param connect pipe.Connect
local function take(buffer, connect)
  if not vim.b[buffer].pipe_filetype then
    setup.act_as(buffer, assert(filetypes.counterparts[vim.bo[buffer].filetype]))
    -- The first `|>` was typed before our rules for indentation came.
    local is_typing = vim.api.nvim_get_current_buf() == buffer and vim.fn.mode() == "i"
    if is_typing and vim.api.nvim_get_current_line():find("^%s*|>") then
      indent.align()
    end
  end
  -- Only the last of several calls comes after every client has finished attaching.
  local waiting = 0
  local function dismiss_soon()
    waiting = waiting + 1
    M.after_attaching(function()
      waiting = waiting - 1
      if waiting == 0 then
        dismiss_others(buffer)
      end
    end)
  end
  dismiss_soon()
  local group = fresh_group(buffer)
  -- A server may still be starting, or have diagnostics on their way.
  vim.api.nvim_create_autocmd({ "LspAttach", "DiagnosticChanged" }, {
    group = group,
    buffer = buffer,
    callback = dismiss_soon,
  })
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = group,
    buffer = buffer,
    callback = vim.schedule_wrap(function()
      if not (vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].pipe_filetype) then
        return
      end
      local tick = vim.b[buffer].changedtick
      detect.ask(buffer, connect, function(uses_pipe)
        local is_current = vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick
        if uses_pipe == false and is_current then
          give_back(buffer)
        end
      end)
    end),
  })
end

---Takes a buffer over and calls `serve`, as soon as it uses Pipe.
---@param buffer integer
---@param connect pipe.Connect
---@param serve fun()
function M.watch(buffer, connect, serve)
  fresh_group(buffer)
  local function is_wanted()
    return vim.api.nvim_buf_is_loaded(buffer)
      and filetypes.counterparts[vim.bo[buffer].filetype] ~= nil
      and config.is_on("pipe_takeover", buffer)
      and (not vim.lsp.is_enabled or vim.lsp.is_enabled("pipe"))
  end
  local function found()
    take(buffer, connect)
    serve()
  end
  -- Later, so that the filetype's own plugins have run.
  vim.schedule(function()
    if is_wanted() and vim.b[buffer].pipe_filetype then
      found()
    elseif vim.api.nvim_buf_is_loaded(buffer) then
      detect.await(buffer, connect, is_wanted, found)
    end
  end)
end

return M
