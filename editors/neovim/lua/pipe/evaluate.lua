-- :PipeEvaluate and :PipeRunWithNode
local filetypes = require("pipe.filetypes")
local notify = require("pipe.notify")
local parser = require("pipe.parser")
local report = require("pipe.report")
local server = require("pipe.server")
local trust = require("pipe.trust")
local view = require("pipe.view")

local M = {}

---@class pipe.Target
---@field position? lsp.Position without it, the whole file
---@field arguments? string[]
---@field runtime? "node"

local namespace = vim.api.nvim_create_namespace("pipe.evaluate")

local output = -1
local cancel ---@type fun()?

---The signature of the `def` at a place, if the parser is there to tell.
---@param buffer integer
---@param row integer
---@param column integer
---@return string? signature such as `tax(price: float)`
---@return boolean? has_parameters
local function signature_at(buffer, row, column)
  local language = filetypes.language(buffer)
  if not language or parser.state(language) ~= "ready" then
    return
  end
  assert(vim.treesitter.get_parser(buffer, language)):parse()
  local node = vim.treesitter.get_node({ bufnr = buffer, pos = { row, column }, lang = language })
  if node and node:type() == "export_statement" then
    node = node:field("declaration")[1]
  end
  while node and node:type() ~= "def_declaration" do
    node = node:parent()
  end
  local name, parameters = node and node:field("name")[1], node and node:field("parameters")[1]
  if name and parameters then
    local text = vim.treesitter.get_node_text
    local signature = text(name, buffer) .. text(parameters, buffer):gsub("%s+", " ")
    return signature, parameters:named_child_count() > 0
  end
end

---@param lines pipe.Chunk[][]
local function show(lines)
  view.paint(output, lines)
  for _, window in ipairs(vim.fn.win_findbuf(output)) do
    local needed = vim.api.nvim_win_text_height(window, {}).all
    -- A window with none above it would give its rows to the command line.
    if vim.api.nvim_win_get_position(window)[1] > 1 then
      vim.api.nvim_win_set_height(window, math.min(needed, math.floor(vim.o.lines / 2)))
    end
    vim.api.nvim_win_set_cursor(window, { 1, 0 })
  end
end

local function stop()
  if cancel then
    cancel()
  end
end

local function open()
  if not vim.api.nvim_buf_is_loaded(output) then
    output = view.create("pipe://evaluation")
    vim.api.nvim_create_autocmd("BufWipeout", { buffer = output, callback = stop })
  end
  local window = view.show(output, { split = "below", win = -1, height = 1, style = "minimal" })
  vim.wo[window][0].winfixheight = true
  vim.wo[window][0].breakindent = true
  show({ { { "Evaluating…", "PipeNote" } } })
end

---@param client vim.lsp.Client
---@param buffer integer
---@param position lsp.Position
---@return integer row
---@return integer column in bytes
local function place_of(client, buffer, position)
  local row = math.min(position.line, vim.api.nvim_buf_line_count(buffer) - 1)
  local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, true)[1] or ""
  return row, vim.str_byteindex(line, server.encoding(client), position.character, false)
end

---For :PipeRunWithNode. A mark keeps the position through edits.
---@param client vim.lsp.Client
---@param buffer integer
---@param target pipe.Target
local function remember(client, buffer, target)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local last = { arguments = target.arguments }
  if target.position then
    local row, column = place_of(client, buffer, target.position)
    last.mark = vim.api.nvim_buf_set_extmark(buffer, namespace, row, column, {})
  end
  vim.b[buffer].pipe_evaluated = last
end

---@param client vim.lsp.Client
---@param buffer integer
---@param argument pipe.Target
local function evaluate(client, buffer, argument)
  stop()
  open()
  vim.b[output].pipe_source = buffer
  remember(client, buffer, argument)
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  cancel = server.execute(client, buffer, "pipe.evaluate", argument, function(failure, result)
    if failure then
      result = { error = { message = failure.message }, stages = {}, console = {} }
    end
    show(report.lines(result, { lines = lines, encoding = server.encoding(client) }))
  end)
end

---@param typed string what would stand between the parentheses of a call
---@return string[]
local function arguments(typed)
  -- JavaScript splits the list, so a comma inside a string or an array needs no care here.
  return { ("...[%s\n]"):format(typed) }
end

---@param typed string arguments for the function at the cursor, or an empty string
---@param whole_file boolean
function M.run(typed, whole_file)
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.require(buffer)
  if not client then
    return
  elseif whole_file and typed ~= "" then
    return notify(":PipeEvaluate! runs the file, and takes no arguments.")
  elseif whole_file then
    return evaluate(client, buffer, {})
  end

  local position = vim.lsp.util.make_position_params(0, server.encoding(client)).position
  if typed ~= "" then
    return evaluate(client, buffer, { position = position, arguments = arguments(typed) })
  end
  M.run_at(buffer, position)
end

---Evaluates the pipeline at a position, or calls the `def` there.
---@param buffer integer
---@param position lsp.Position
function M.run_at(buffer, position)
  local client = server.require(buffer)
  if not client then
    return
  end
  local signature, has_parameters = signature_at(buffer, place_of(client, buffer, position))
  if not has_parameters then
    return evaluate(client, buffer, { position = position, arguments = signature and {} })
  end
  local prompt = { prompt = ("Arguments for %s: "):format(signature) }
  vim.ui.input(prompt, function(answer)
    if answer and vim.api.nvim_buf_is_loaded(buffer) then
      evaluate(client, buffer, { position = position, arguments = arguments(answer) })
    end
  end)
end

---Evaluates on Node, this once.
---@param buffer integer
---@param target pipe.Target
function M.run_on_node(buffer, target)
  local client = server.require(buffer)
  if client and trust.permits(client.root_dir, "run with Node") then
    local argument = { position = target.position, arguments = target.arguments, runtime = "node" }
    evaluate(client, buffer, argument)
  end
end

---:PipeRunWithNode
function M.repeat_on_node()
  local buffer = view.source()
  local client, last = server.require(buffer), vim.b[buffer].pipe_evaluated
  if not client then
    return
  elseif not last then
    return notify("there is no evaluation to repeat in this buffer. See :help :PipeEvaluate")
  end
  local target = { arguments = last.arguments } ---@type pipe.Target
  if last.mark then
    local row, column = unpack(vim.api.nvim_buf_get_extmark_by_id(buffer, namespace, last.mark, {}))
    local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ""
    local character = vim.str_utfindex(line, server.encoding(client), column, false)
    target.position = { line = row, character = character }
  end
  M.run_on_node(buffer, target)
end

return M
