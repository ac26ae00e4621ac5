-- :PipeMove. Neovim itself never tells a server that a file is about to move.
local notify = require("pipe.notify")
local server = require("pipe.server")
local startup = require("pipe.startup")

local M = {}

local TIMEOUT_MS = 30000

---@param client vim.lsp.Client
---@param operation "willRename"|"didRename"
---@return boolean
local function follows(client, operation)
  local capabilities = client.server_capabilities or {}
  return vim.tbl_get(capabilities, "workspace", "fileOperations", operation) ~= nil
end

---Applies the edits of the first server that has any. Ours has none for a move of plain files.
---@param clients vim.lsp.Client[]
---@param params lsp.RenameFilesParams
---@return boolean? is_mended
---@return string? failure
local function mend_imports(clients, params)
  for _, client in ipairs(clients) do
    if follows(client, "willRename") then
      -- A request sends only its own buffer's waiting changes, but a notification sends all.
      client:notify("$/setTrace", { value = client.config.trace or "off" })
      local reply, reason = client:request_sync("workspace/willRenameFiles", params, TIMEOUT_MS)
      if not reply or reply.err then
        return nil,
          ("%s: %s"):format(client.name, vim.tbl_get(reply or {}, "err", "message") or reason)
      end
      local edit = reply.result
      if edit and next(edit.documentChanges or edit.changes or {}) then
        vim.lsp.util.apply_workspace_edit(edit, server.encoding(client))
        return true
      end
    end
  end
  return false
end

---@param buffer integer
---@return vim.lsp.Client[]? clients ours first; nil if it does not start
local function clients_for(buffer)
  local ours = server.client(buffer) or startup.project_client(buffer)
  if not ours then
    return nil
  end
  vim.wait(TIMEOUT_MS, function()
    return ours.initialized or ours:is_stopped()
  end)
  local others = vim.tbl_filter(function(client)
    return client ~= ours
  end, vim.lsp.get_clients({ bufnr = buffer }))
  return ours.initialized and vim.list_extend({ ours }, others) or nil
end

---@param target string a new name, or a folder to move into
function M.run(target)
  local buffer = vim.api.nvim_get_current_buf()
  local old = vim.api.nvim_buf_get_name(buffer)
  local new = vim.fs.normalize(vim.fs.abspath(target), { expand_env = false })
  if vim.endswith(target, "/") or vim.fn.isdirectory(new) == 1 then
    new = vim.fs.joinpath(new, vim.fs.basename(old))
  end
  if vim.fn.filereadable(old) == 0 then
    return notify("this buffer has no file to move. :write it first.")
  elseif vim.uv.fs_stat(new) or vim.fn.bufloaded(new) == 1 then
    return notify(("%s already exists."):format(vim.fn.fnamemodify(new, ":~:.")))
  end
  local clients = clients_for(buffer)
  if not clients then
    return notify("nothing was moved: the server is not running. See :checkhealth pipe")
  end
  local made, reason = pcall(vim.fn.mkdir, vim.fs.dirname(new), "p")
  if not made then
    return notify(("nothing was moved: %s"):format(reason))
  end

  local move = { oldUri = vim.uri_from_fname(old), newUri = vim.uri_from_fname(new) }
  local params = { files = { move } }
  local is_mended, failure = mend_imports(clients, params)
  if failure then
    return notify(("nothing was moved: %s"):format(failure))
  end
  vim.lsp.util.rename(old, new)
  -- Renaming keeps the filetype, and with it the servers.
  if vim.fn.fnamemodify(old, ":e") ~= vim.fn.fnamemodify(new, ":e") then
    vim.cmd("silent edit")
  end
  for _, client in ipairs(clients) do
    if follows(client, "didRename") then
      client:notify("workspace/didRenameFiles", params)
    end
  end
  -- Or the file's own messages and this one would add up to a "Press ENTER".
  vim.cmd.redraw()
  local outcome = is_mended and ":wall writes the mended imports." or "No import was changed."
  notify("moved. " .. outcome, vim.log.levels.INFO)
end

return M
