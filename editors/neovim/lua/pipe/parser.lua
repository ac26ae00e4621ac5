-- Builds and loads the tree-sitter parser.
local notify = require("pipe.notify")

local M = {}

---@return string
local function sources()
  local this = assert(debug.getinfo(1, "S")).source:sub(2)
  -- The plugin's folder may be a link into the repository.
  local folder = vim.fs.dirname(vim.uv.fs_realpath(this) or this)
  return vim.fs.normalize(folder .. "/../../../../tree-sitter-pipe/src")
end

---@return string[] command `$CC` may carry flags
local function compiler()
  local words = vim.split(vim.env.CC or "", "%s+", { trimempty = true })
  return #words > 0 and words or { "cc" }
end

---@return boolean
function M.has_compiler()
  return vim.fn.executable(assert(compiler()[1])) == 1
end

---@return "ready"|"absent"|"broken" state
---@return string? reason why it is broken
function M.state()
  local loaded, found = pcall(vim.treesitter.language.add, "pipe")
  if not loaded then
    return "broken", tostring(found)
  elseif not found then
    return "absent"
  end
  local compiled, query = pcall(vim.treesitter.query.get, "pipe", "highlights")
  if not compiled then
    return "broken", tostring(query)
  elseif not query then
    return "broken", "queries/pipe is not a link to tree-sitter-pipe/queries"
  end
  return "ready"
end

---Colours a buffer with tree-sitter, or leaves that to `syntax/pipe.vim`.
---@param buffer integer
function M.highlight(buffer)
  local state = M.state()
  if state == "ready" then
    vim.treesitter.start(buffer, "pipe")
  elseif state == "broken" then
    vim.schedule(function()
      vim.notify_once("Pipe: the parser does not load. Run :PipeBuild.", vim.log.levels.WARN)
    end)
  end
end

---@param target string
---@return string? failure
local function compile(target)
  local command = compiler()
  local src = sources()
  if not M.has_compiler() then
    return ("there is no C compiler `%s`. Install one, or set $CC."):format(command[1])
  elseif not vim.uv.fs_stat(src .. "/parser.c") then
    return ("%s is missing. Load the plugin from a whole checkout."):format(src)
  end

  vim.fn.mkdir(vim.fs.dirname(target), "p")
  -- Writing over a library that another Neovim has loaded would crash it.
  local draft = ("%s/.pipe-%d.so"):format(vim.fs.dirname(target), vim.uv.os_getpid())
  vim.list_extend(command, { "-std=c11", "-O2", "-shared", "-fPIC", "-I", src, "-o", draft })
  vim.list_extend(command, { src .. "/parser.c", src .. "/scanner.c" })
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 or result.signal ~= 0 then
    os.remove(draft)
    return vim.trim("the compiler failed.\n" .. (result.stderr or ""))
  end
  local _, failure = vim.uv.fs_rename(draft, target)
  return failure
end

---Blocks, so that a script or a plugin manager's hook may quit straight after it.
function M.build()
  local target = vim.fs.joinpath(vim.fn.stdpath("data") --[[@as string]], "site/parser/pipe.so")
  local was_loaded = select(2, pcall(vim.treesitter.language.add, "pipe")) == true
  vim.api.nvim_echo({ { "Pipe: building the parser..." } }, false, {})
  vim.cmd.redraw()
  local failure = compile(target)
  vim.cmd.redraw()
  if failure then
    return notify(failure, vim.log.levels.ERROR)
  elseif was_loaded then
    return notify("the parser is rebuilt. Restart Neovim to use it.", vim.log.levels.INFO)
  end

  -- By path, since Neovim does not search a folder that was missing when it started.
  vim.treesitter.language.add("pipe", { path = target })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "pipe" then
      M.highlight(buffer)
    end
  end
  notify("the parser is installed.", vim.log.levels.INFO)
end

return M
