-- Keeps the server away from a TypeScript that the user has not allowed. `trusted = false` would
-- do that too, but would also refuse the evaluations that the user asks for.
local config = require("pipe.config")
local installed = require("pipe.installed")
local trust = require("pipe.trust")

local M = {}

---Settings that leave the server no TypeScript of the project's, not even one installed later.
---@param root string?
---@return table<string, any> settings by dotted name, the spelling that wins
function M.limits(root)
  if config.trusted() ~= nil or config.setting("types", "enable") == false or trust.state(root) then
    return {}
  end
  local candidates = installed.typescripts(root)
  for _, typescript in ipairs(candidates) do
    if not typescript.folder and not installed.is_too_old(typescript) then
      return { ["typescript.path"] = typescript.path }
    end
  end
  -- The server explains a `typescript.path` that leads nowhere.
  local is_astray = #candidates == 0 and config.setting("typescript", "path")
  return is_astray and {} or { ["types.enable"] = false }
end

---@param params lsp.InitializeParams
---@param resolved vim.lsp.ClientConfig
function M.impose(params, resolved)
  local options = vim.deepcopy(resolved.init_options or {}) --[[@as table]]
  -- The server prefers the configuration to the options, but gets it later.
  local layers = { options.pipe or options, vim.tbl_get(resolved, "settings", "pipe") }
  -- Neovim starts the server even if this callback fails.
  local is_known, limits = pcall(M.limits, resolved.root_dir)
  for name, value in pairs(is_known and limits or { ["types.enable"] = false }) do
    for _, layer in ipairs(layers) do
      layer[name] = value
    end
    params.initializationOptions = options
  end
end

---Speaks for a server that was told not to look.
---@param root string?
function M.tell_if_missing(root)
  local too_old = vim.tbl_map(installed.is_too_old, installed.typescripts(root))
  if M.limits(root)["types.enable"] == false and not vim.list_contains(too_old, false) then
    vim.notify_once("Pipe: types need TypeScript 7. See :help pipe-types", vim.log.levels.INFO)
  end
end

return M
