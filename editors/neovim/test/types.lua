-- Type-checks the plugin against Neovim's annotations. The argument is an EmmyLua language server.
local TIMEOUT_MS = 300000

-- A copy, so that the configuration can name this machine's runtime.
local root = vim.fn.tempname()
vim.fn.mkdir(root, "p")
local copy = { "cp", "-r", "lua", "lsp", "plugin", "ftplugin", "ftdetect", "indent", root }
assert(vim.system(copy):wait().code == 0)
-- Neovim 0.11 ships no annotations for libuv.
vim.fn.writefile({ "---@meta", "---@class uv", "---@field [string] any" }, root .. "/uv.lua")
local configuration = {
  runtime = { version = "LuaJIT" },
  workspace = { library = { vim.env.VIMRUNTIME .. "/lua" } },
}
vim.fn.writefile({ vim.json.encode(configuration) }, root .. "/.emmyrc.json")
-- Its mistake shows only once the runtime is indexed, and proves that the checker works.
local canary = root .. "/canary.lua"
vim.fn.writefile({ "vim.api.nvim_buf_get_name({})" }, canary)

local id = vim.lsp.start(
  { name = "emmylua", cmd = { arg[1] }, root_dir = root },
  { attach = false }
)
local client = assert(vim.lsp.get_client_by_id(assert(id)))

---@param file string
---@return lsp.Diagnostic[]
local function problems(file)
  local params = { textDocument = { uri = vim.uri_from_fname(file) } }
  local reply = assert(client:request_sync("textDocument/diagnostic", params, TIMEOUT_MS))
  return vim.tbl_filter(function(problem)
    return problem.severity <= vim.lsp.protocol.DiagnosticSeverity.Warning
  end, assert(reply.result, vim.inspect(reply.err)).items)
end

local function is_ready()
  return client.initialized
    and vim.iter(problems(canary)):any(function(problem)
      return problem.code == "param-type-mismatch"
    end)
end
assert(vim.wait(TIMEOUT_MS, is_ready, 200), "the type checker did not start")

local count = 0
for _, file in ipairs(vim.fn.glob(root .. "/*/**/*.lua", false, true)) do
  for _, problem in ipairs(problems(file)) do
    count = count + 1
    local place = ("%s:%d"):format(file:sub(#root + 2), problem.range.start.line + 1)
    io.write(("%s: %s [%s]\n"):format(place, problem.message, problem.code))
  end
end
io.write(("Types: %d problems\n"):format(count))
client:stop(true)
vim.cmd.cquit({ count = math.min(count, 1) })
