-- Turns on inlay hints and code lenses for a buffer, and keeps the lenses current.
local M = {}

---The last request for each buffer, since answers may overtake each other.
local newest = {} ---@type table<integer, table>

---Neovim sorts a line's lenses by column, and shuffles those that share one.
---@param lenses lsp.CodeLens[]
local function keep_order(lenses)
  local taken = {} ---@type table<string, integer?>
  for _, lens in ipairs(lenses) do
    local start = lens.range.start
    local place = start.line .. ":" .. start.character
    local before = taken[place] or 0
    taken[place], start.character = before + 1, start.character + before
  end
end

---Not `vim.lsp.codelens.refresh`, which ignores a call made while it waits for an answer.
---@param client vim.lsp.Client
---@param buffer integer
local function refresh_lenses(client, buffer)
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local request = {}
  newest[buffer] = request
  client:request("textDocument/codeLens", params, function(failure, lenses, context)
    if newest[buffer] == request and vim.lsp.buf_is_attached(buffer, client.id) then
      keep_order(lenses or {})
      vim.lsp.codelens.on_codelens(failure, lenses, context)
    end
  end, buffer)
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  refresh_lenses(client, buffer)
end

---@param client vim.lsp.Client
---@param method string a notification that the client has just sent
---@param params table
function M.notified(client, method, params)
  for buffer in pairs(client.attached_buffers) do
    local is_edited = method == "textDocument/didChange"
      and params.textDocument.uri == vim.uri_from_bufnr(buffer)
    if is_edited or method == "workspace/didChangeConfiguration" then
      refresh_lenses(client, buffer)
    end
  end
end

---Neovim 0.11's own handler misses hidden buffers, and never draws the new hints if the screen is
---redrawn before they arrive. Enabling them anew makes it wait for them.
---@param client vim.lsp.Client
function M.refresh_hints(client)
  for buffer in pairs(client.attached_buffers) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end
end

---Neovim 0.11 does not take `workspace/codeLens/refresh`, so the lenses follow this too.
---@param client vim.lsp.Client
---@param uri string
function M.values_changed(client, uri)
  for buffer in pairs(client.attached_buffers) do
    if vim.uri_from_bufnr(buffer) == uri then
      refresh_lenses(client, buffer)
      require("pipe.values.panel").changed(buffer)
    end
  end
end

---A handler for the command of a lens or a code action.
---@param act fun(buffer: integer, argument: any)
---@return fun(command: lsp.Command, context: table)
function M.command(act)
  return function(command, context)
    -- Neovim takes a lens off the screen when it runs.
    refresh_lenses(assert(vim.lsp.get_client_by_id(context.client_id)), context.bufnr)
    act(context.bufnr, assert(command.arguments)[1])
  end
end

return M
