-- Lays out the result of `pipe.evaluate`.
local M = {}

---@class pipe.Stage
---@field range lsp.Range
---@field value string
---@field hits integer

---@class pipe.Failure
---@field kind "compile"|"thrown"|"timeout"|"memory"
---@field message string
---@field range? lsp.Range
---@field needsNode? boolean

---@class pipe.Evaluation
---@field value? string
---@field stages pipe.Stage[]
---@field console string[]
---@field error? pipe.Failure

---The text that was evaluated, which the buffer may no longer hold.
---@class pipe.Source
---@field lines string[]
---@field encoding "utf-8"|"utf-16"|"utf-32"

local CODE_WIDTH = 36

local FAILURES = {
  compile = "Cannot run",
  thrown = "Thrown",
  timeout = "Timed out",
  memory = "Out of memory",
}

---@param source pipe.Source
---@param range lsp.Range
---@return string code its first line, cut to fit a column
local function excerpt(source, range)
  local line = source.lines[range.start.line + 1] or ""
  local whole = range["end"].line == range.start.line
  local from = vim.str_byteindex(line, source.encoding, range.start.character, false)
  local to = whole and vim.str_byteindex(line, source.encoding, range["end"].character, false)
  local code = line:sub(from + 1, to or #line):gsub("%c", " ")
  if whole and vim.api.nvim_strwidth(code) <= CODE_WIDTH then
    return code
  end
  return vim.fn.matchstr(code, ([[^.*\%%<%dv]]):format(CODE_WIDTH + 1)) .. "…"
end

---Adds a text of any number of lines: the first after `lead`, and the others aligned with it.
---@param lines pipe.Chunk[][]
---@param lead pipe.Chunk[]
---@param text string
---@param group? string
local function add(lines, lead, text, group)
  local width = 0
  for _, chunk in ipairs(lead) do
    width = width + vim.api.nvim_strwidth(chunk[1])
  end
  for line in vim.gsplit(text, "\r?\n") do
    table.insert(lead, { line, group })
    table.insert(lines, lead)
    lead = { { (" "):rep(width) } }
  end
end

---@param lines pipe.Chunk[][]
---@param stages pipe.Stage[]
---@param source pipe.Source
local function add_stages(lines, stages, source)
  local codes, width, digits = {}, 0, 0
  for index, stage in ipairs(stages) do
    codes[index] = excerpt(source, stage.range)
    width = math.max(width, vim.api.nvim_strwidth(codes[index]))
    digits = math.max(digits, #tostring(stage.range.start.line + 1))
  end
  for index, stage in ipairs(stages) do
    local padding = (" "):rep(width - vim.api.nvim_strwidth(codes[index]))
    add(lines, {
      { ("  %" .. digits .. "d  "):format(stage.range.start.line + 1), "PipeNote" },
      { codes[index] .. padding },
      { " → ", "PipeNote" },
    }, stage.value, "PipeValue")
    if stage.hits > 1 then
      table.insert(lines[#lines], { ("  (last of %d)"):format(stage.hits), "PipeNote" })
    end
  end
end

---@param result pipe.Evaluation
---@param source pipe.Source
---@return pipe.Chunk[][]
function M.lines(result, source)
  local lines = {}
  local failure = result.error
  if failure then
    local place = failure.range and (" at line %d"):format(failure.range.start.line + 1) or ""
    add(lines, {}, (FAILURES[failure.kind] or "Failed") .. place, "PipeHeading")
    add(lines, { { "  " } }, failure.message, "PipeError")
    if failure.needsNode then
      local offer = "  :PipeRunWithNode runs this once more, with full access to your machine."
      add(lines, { { "Run with Node", "PipeHeading" } }, offer, "PipeNote")
    end
  elseif result.value then
    add(lines, { { "Value  ", "PipeHeading" } }, result.value, "PipeValue")
  else
    add(lines, {}, "No value: no pipeline or expression ran at the cursor.", "PipeNote")
    local advice = "For values in a function or a method, :PipeRecord runs your tests."
    add(lines, {}, advice, "PipeNote")
  end
  if #result.stages > 0 then
    add(lines, {}, "Stages", "PipeHeading")
    add_stages(lines, result.stages, source)
  end
  if #result.console > 0 then
    add(lines, {}, "Console", "PipeHeading")
    add(lines, { { "  " } }, table.concat(result.console, "\n"))
  end
  return lines
end

return M
