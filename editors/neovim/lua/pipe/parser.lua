-- Builds and loads the tree-sitter parsers.
local filetypes = require("pipe.filetypes")
local notify = require("pipe.notify")

local M = {}

-- Each folder of C, and the languages that its library exports.
local LIBRARIES = {
  { folder = "src", languages = { "pipe" } },
  { folder = "typescript/src", languages = { "pipe_tsx", "pipe_typescript" } },
}

---@return string
local function sources()
  local this = assert(debug.getinfo(1, "S")).source:sub(2)
  -- The plugin's folder may be a link into the repository.
  local folder = vim.fs.dirname(vim.uv.fs_realpath(this) or this)
  return vim.fs.normalize(folder .. "/../../../../tree-sitter-pipe")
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

---@alias pipe.ParserState "ready"|"absent"|"broken"

---@param language string
---@return pipe.ParserState state
---@return string? reason why it is broken
function M.state(language)
  local loaded, found = pcall(vim.treesitter.language.add, language)
  if not loaded then
    return "broken", tostring(found)
  elseif not found then
    return "absent"
  end
  local compiled, query = pcall(vim.treesitter.query.get, language, "highlights")
  if not compiled then
    return "broken", tostring(query)
  elseif not query then
    return "broken", ("queries/%s is not a link into tree-sitter-pipe"):format(language)
  end
  return "ready"
end

---@return pipe.ParserState state of the first that is not ready
---@return string? reason
function M.state_of_all()
  for _, language in vim.spairs(filetypes.languages) do
    local state, reason = M.state(language)
    if state ~= "ready" then
      return state, reason
    end
  end
  return "ready"
end

---Colours a buffer with tree-sitter, or leaves that to `syntax/`.
---@param buffer integer
function M.highlight(buffer)
  local language = filetypes.language(buffer)
  local state = language and M.state(language)
  if state == "ready" then
    vim.treesitter.start(buffer, language)
    vim.bo[buffer].syntax = "pipe-prose"
  elseif state == "broken" then
    vim.schedule(function()
      vim.notify_once("Pipe: the parser does not load. Run :PipeBuild.", vim.log.levels.WARN)
    end)
  end
end

---@param language string
---@return string
local function installed(language)
  return ("%s/site/parser/%s.so"):format(vim.fn.stdpath("data"), language)
end

---Writing over a library that another Neovim has loaded would crash it, so each is moved in place.
---@param library string
---@param language string
---@return string? failure
local function install(library, language)
  local draft = library .. ".copy"
  local _, failure = vim.uv.fs_copyfile(library, draft)
  return failure or select(2, vim.uv.fs_rename(draft, installed(language)))
end

---@param src string
---@param languages string[]
---@return string? failure
local function compile(src, languages)
  local command = compiler()
  if not M.has_compiler() then
    return ("there is no C compiler `%s`. Install one, or set $CC."):format(command[1])
  elseif not vim.uv.fs_stat(src .. "/parser.c") then
    return ("%s is missing. Load the plugin from a whole checkout."):format(src)
  end

  local folder = vim.fs.dirname(installed("pipe"))
  vim.fn.mkdir(folder, "p")
  local library = ("%s/.pipe-%d.so"):format(folder, vim.uv.os_getpid())
  vim.list_extend(command, { "-std=c11", "-O2", "-shared", "-fPIC", "-I", src, "-o", library })
  vim.list_extend(command, { src .. "/parser.c", src .. "/scanner.c" })
  local result = vim.system(command, { text = true }):wait()
  local failure ---@type string?
  if result.code ~= 0 or result.signal ~= 0 then
    failure = vim.trim("the compiler failed.\n" .. (result.stderr or ""))
  end
  for _, language in ipairs(languages) do
    failure = failure or install(library, language)
  end
  os.remove(library)
  return failure
end

---Blocks, so that a script or a plugin manager's hook may quit straight after it.
function M.build()
  local was_loaded = select(2, pcall(vim.treesitter.language.add, "pipe")) == true
  vim.api.nvim_echo({ { "Pipe: building the parsers..." } }, false, {})
  vim.cmd.redraw()
  local failure ---@type string?
  for _, library in ipairs(LIBRARIES) do
    failure = failure or compile(vim.fs.joinpath(sources(), library.folder), library.languages)
  end
  vim.cmd.redraw()
  if failure then
    return notify(failure, vim.log.levels.ERROR)
  elseif was_loaded then
    return notify("the parsers are rebuilt. Restart Neovim to use them.", vim.log.levels.INFO)
  end

  -- By path, since Neovim does not search a folder that was missing when it started.
  for _, language in pairs(filetypes.languages) do
    vim.treesitter.language.add(language, { path = installed(language) })
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      M.highlight(buffer)
    end
  end
  notify("the parsers are installed.", vim.log.levels.INFO)
end

return M
