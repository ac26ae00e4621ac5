-- Whether a project's own programs may run. Answers are kept in Neovim's list: see `:help trust`.
local config = require("pipe.config")
local installed = require("pipe.installed")
local notify = require("pipe.notify")

local M = {}

---@alias pipe.Answer "allow"|"deny"|"remove"
M.ANSWERS = { "allow", "deny", "remove" }

-- The projects that were asked about since Neovim started.
---@type table<string, boolean?>
local asked = {}

---The folder that an answer is for: the nearest with a program, or in a repository the outermost,
---so that a monorepo is asked about once.
---@param root string?
---@return string? folder the root, if the project has nothing to run
function M.project(root)
  local folders = vim.tbl_map(function(program)
    return program.folder
  end, installed.programs(root))
  table.sort(folders, function(a, b)
    return #a > #b
  end)
  local project = folders[1] or root
  local repository = project and vim.fs.root(project, ".git")
  -- A repository of dotfiles must not vouch for everything under the home folder.
  if repository and repository ~= vim.uv.os_homedir() then
    for _, folder in ipairs(folders) do
      project = #folder >= #repository and folder or project
    end
  end
  return project and vim.uv.fs_realpath(project)
end

---`vim.secure` cannot look an answer up without asking for one.
---@param project string
---@return boolean? is_trusted
local function stored(project)
  local list = vim.fn.stdpath("state") .. "/trust"
  for _, line in ipairs(vim.fn.filereadable(list) == 1 and vim.fn.readfile(list) or {}) do
    local mark, path = line:match("^(%S+) (.+)$")
    if path == project then
      return mark == "directory"
    end
  end
end

---@param root string?
---@return boolean? is_trusted nil until the user answers
function M.state(root)
  if config.trusted() ~= nil then
    return config.trusted()
  end
  local project = M.project(root)
  return project and stored(project)
end

---Whether a command may run the project with full access, and if not, tells the user. To give the
---command is consent enough, unless they have said no.
---@param root string?
---@param done string such as `recorded`
---@return boolean
function M.permits(root, done)
  local is_denied = M.state(root) == false
  if is_denied then
    notify(("nothing is %s in an untrusted project. See :help pipe-trust"):format(done))
  end
  return not is_denied
end

---@param project string
---@param answer pipe.Answer
local function store(project, answer)
  vim.fn.mkdir(vim.fn.stdpath("state") --[[@as string]], "p")
  asked[project] = true
  if answer ~= "allow" then
    assert(vim.secure.trust({ action = answer, path = project }))
    return
  end
  -- Neovim 0.11 allows only what a buffer names.
  local was_open = vim.fn.bufexists(project) == 1
  local buffer = vim.fn.bufadd(project)
  assert(vim.secure.trust({ action = answer, bufnr = buffer }))
  if not was_open then
    vim.api.nvim_buf_delete(buffer, {})
  end
end

---@param project string
---@return string
local function shown(project)
  return vim.fn.strtrans(vim.fn.fnamemodify(project, ":~"))
end

---Without a user interface, `confirm` takes the first choice at once.
---@param root string?
---@return boolean is_allowed
local function ask(root)
  local project = assert(M.project(root))
  asked[project] = true
  local lines = { ("Pipe: do you trust %s? It would run:"):format(shown(project)) }
  for _, program in ipairs(installed.programs(root)) do
    local path = vim.fs.relpath(project, program.path) or program.path
    table.insert(lines, "  " .. vim.fn.strtrans(path))
  end
  local _, choice = pcall(vim.fn.confirm, table.concat(lines, "\n"), "&ignore\n&deny\n&allow", 1)
  if choice == 2 or choice == 3 then
    store(project, choice == 3 and "allow" or "deny")
  end
  return choice == 3
end

---Asks if there is no answer yet, but not before Normal mode is idle: the question would take
---keys that were meant for the text.
---@param root string?
---@param allowed fun()
function M.ask_once(root, allowed)
  local function is_due()
    return #installed.programs(root) > 0
      and M.state(root) == nil
      and not asked[M.project(root) or ""]
  end
  if not is_due() then
    return
  end
  vim.api.nvim_create_autocmd("SafeState", {
    nested = true,
    callback = function()
      if vim.fn.mode(1) ~= "n" then
        return false
      elseif is_due() and ask(root) then
        allowed()
      end
      return true
    end,
  })
end

---:PipeTrust
---@param answer string empty for `allow`
---@return boolean? is_stored
function M.set(answer)
  answer = answer == "" and "allow" or answer
  local client = vim.lsp.get_clients({ name = "pipe", bufnr = 0 })[1]
  local project = M.project(client and client.root_dir or config.root(0))
  if not vim.list_contains(M.ANSWERS, answer) then
    return notify(("there is no answer `%s`. Use allow, deny or remove."):format(answer))
  elseif config.trusted() ~= nil then
    return notify("`init_options.trusted` decides for every project. See :help pipe-trust")
  elseif not project then
    return notify("this file is in no project. A pipe.toml, package.json or .git marks one.")
  end
  store(project, answer --[[@as pipe.Answer]])
  local state = answer == "allow" and "trusted" or "not trusted"
  notify(("%s is %s."):format(shown(project), state), vim.log.levels.INFO)
  return true
end

return M
