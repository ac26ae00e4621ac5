-- Finds the programs that a project has installed. It reads files, and runs nothing.
local config = require("pipe.config")

local M = {}

local IS_WINDOWS = vim.fn.has("win32") == 1
local SERVER = "node_modules/pipe-lsp-plugin/bin/pipe-lsp" .. (IS_WINDOWS and ".exe" or "")
-- A project whose tools need version 6 has that as `typescript`, and 7 under the second name.
local TYPESCRIPTS = { "typescript", "@typescript/native" }

---@class pipe.Program
---@field path string
---@field folder? string the project's folder that holds it
---@field version? string

---@param root string?
---@return string[] folders the nearest first
local function upwards(root)
  local folders = {}
  if root then
    for folder in vim.fs.parents(vim.fs.joinpath(root, "package.json")) do
      table.insert(folders, folder)
    end
  end
  return folders
end

---@param folder string
---@return table
local function manifest(folder)
  local ok, read = pcall(function()
    return vim.json.decode(table.concat(vim.fn.readfile(folder .. "/package.json"), "\n"))
  end)
  return ok and type(read) == "table" and read or {}
end

---@param root string?
---@return pipe.Program?
function M.server(root)
  for _, folder in ipairs(upwards(root)) do
    local path = vim.fs.joinpath(folder, SERVER)
    if vim.fn.executable(path) == 1 then
      return { path = path, folder = folder }
    end
  end
end

---@param path string a package, or the `tsc` in one
---@param folder string?
---@return pipe.Program
local function typescript_at(path, folder)
  local real = vim.uv.fs_realpath(path) or path
  local read = manifest(vim.fn.isdirectory(real) == 1 and real or vim.fn.fnamemodify(real, ":h:h"))
  local is_known = read.name == "typescript"
    or tostring(read.name):find("^@typescript/typescript%d*$")
  local version = is_known and type(read.version) == "string" and read.version or nil
  return { path = path, folder = folder, version = version }
end

---@param path string the setting `typescript.path`
---@param root string?
---@return pipe.Program?
local function named_typescript(path, root)
  for _, folder in ipairs({ root or vim.fn.getcwd(), vim.fn.getcwd() }) do
    local in_project = vim.fs.joinpath(folder, path)
    if vim.fn.isabsolutepath(path) == 0 and vim.uv.fs_stat(in_project) then
      return typescript_at(in_project, folder)
    end
  end
  local found = vim.uv.fs_stat(path) and path or vim.fn.exepath(path)
  return found ~= "" and typescript_at(found) or nil
end

---@return pipe.Program?
local function typescript_on_path()
  for folder in vim.gsplit(vim.env.PATH or "", IS_WINDOWS and ";" or ":") do
    local path = vim.fs.joinpath(folder, IS_WINDOWS and "tsc.cmd" or "tsc")
    -- A relative entry would let the current folder choose the program.
    if vim.fn.isabsolutepath(folder) == 1 and vim.fn.executable(path) == 1 then
      return typescript_at(path)
    end
  end
end

---Each TypeScript that the server may try, the best first.
---@param root string?
---@return pipe.Program[]
function M.typescripts(root)
  local named = config.setting("typescript", "path")
  if type(named) == "string" then
    return { named_typescript(named, root) }
  end
  local found = {}
  for _, name in ipairs(TYPESCRIPTS) do
    for _, folder in ipairs(upwards(root)) do
      local path = vim.fs.joinpath(folder, "node_modules", name)
      if vim.fn.isdirectory(path) == 1 then
        table.insert(found, typescript_at(path, folder))
        break
      end
    end
  end
  found[#found + 1] = typescript_on_path()
  return found
end

---@param typescript pipe.Program
---@return boolean
function M.is_too_old(typescript)
  return (tonumber((typescript.version or ""):match("^%d+")) or 7) < 7
end

---What opening a file would run of the project's own.
---@param root string?
---@return pipe.Program[]
function M.programs(root)
  -- A `cmd` of the user's stands in for the project's server.
  local found = type(config.get().cmd) == "function" and { M.server(root) } or {}
  if config.setting("types", "enable") ~= false then
    for _, typescript in ipairs(M.typescripts(root)) do
      if typescript.folder and not M.is_too_old(typescript) then
        table.insert(found, typescript)
      end
    end
  end
  return found
end

return M
