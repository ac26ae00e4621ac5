-- Lays out the result of `pipe.values`, one row a line.
local M = {}

---@class pipe.Part
---@field name string
---@field text string
---@field children? pipe.Part[]
---@field leftOut? integer
---@field table? string a heading, then a line for each of the first children

---@class pipe.StageValue: pipe.Part
---@field range lsp.Range
---@field hits integer
---@field isOld boolean
---@field isFailure boolean

---@class pipe.Runs
---@field total integer
---@field kept integer
---@field shown? integer

---@class pipe.Pipeline
---@field range lsp.Range
---@field code string
---@field runs? pipe.Runs
---@field stages pipe.StageValue[]

---@class pipe.Row
---@field key string names the same row after a refresh
---@field depth integer how many folds hold it, besides its own
---@field pipeline? pipe.Pipeline
---@field stage? pipe.StageValue
---@field path? integer[] to its value, from the stage's
---@field chunks pipe.Chunk[]
---@field is_fold? boolean
---@field awaits? string the key of a stage whose parts this row stands in for

-- Past this, a stage's parts wait until it is unfolded. All of a file's can be 100,000 rows, which
-- would take a second to draw after each edit.
local EAGER_ROWS = 2000

M.OPEN, M.CLOSED = "▾ ", "▸ "

---@param runs pipe.Runs
---@return string
function M.runs(runs)
  if runs.shown then
    return ("run %d of %d"):format(runs.shown, runs.total)
  end
  return runs.total == 1 and "1 run" or ("%d runs"):format(runs.total)
end

---@param rows pipe.Row[]
---@param row pipe.Row
local function add(rows, row)
  for _, chunk in ipairs(row.chunks) do
    chunk[1] = chunk[1]:gsub("%c", " ")
  end
  table.insert(row.chunks, 1, { ("  "):rep(row.depth) })
  table.insert(row.chunks, 2, { row.is_fold and M.OPEN or "  ", "PipeNote" })
  table.insert(rows, row)
end

---@param parent pipe.Row
---@param name string|integer
---@param chunks pipe.Chunk[]
---@return pipe.Row row which stands for its parent's value, until it is given another
local function under(parent, name, chunks)
  return {
    key = parent.key .. "/" .. name,
    depth = parent.depth + 1,
    pipeline = parent.pipeline,
    stage = parent.stage,
    path = parent.path,
    chunks = chunks,
  }
end

---@param rows pipe.Row[]
---@param row pipe.Row
---@param part pipe.Part
---@param group string
local function add_part(rows, row, part, group)
  row.is_fold = part.children ~= nil
  add(rows, row)
  local lines = part.table and vim.split(part.table, "\n") or {}
  if lines[1] then
    add(rows, under(row, "heading", { { lines[1], "PipeHeading" } }))
  end
  for index, child in ipairs(part.children or {}) do
    local line = lines[index + 1]
    ---@type pipe.Chunk[]
    local chunks = { { child.name }, { ": ", "PipeNote" }, { child.text, group } }
    -- A record's line of the table stands for it, and unfolds as it would.
    if line and vim.startswith(line, child.name .. " ") then
      chunks = { { child.name }, { line:sub(#child.name + 1), group } }
    end
    local inner = under(row, index, chunks)
    inner.path = vim.list_extend(vim.list_slice(row.path or {}), { index - 1 })
    add_part(rows, inner, child, group)
  end
  if (part.leftOut or 0) > 0 then
    add(rows, under(row, "more", { { ("… %d more"):format(part.leftOut), "PipeNote" } }))
  end
end

---@param rows pipe.Row[]
---@param heading pipe.Row
---@param stages pipe.StageValue[]
---@param wanted table<string, boolean?>
local function add_stages(rows, heading, stages, wanted)
  for index, stage in ipairs(stages) do
    local group = stage.isOld and "PipeOld" or stage.isFailure and "PipeError" or "PipeValue"
    -- Before the value, which may run off the window.
    local notes = (stage.hits > 1 and (" ×%d"):format(stage.hits) or "")
      .. (stage.isOld and " (old)" or "")
    local row = under(heading, index, {
      { stage.name },
      { notes .. (stage.isFailure and " ✗ " or " → "), "PipeNote" },
      { stage.text, group },
    })
    row.stage, row.path = stage, not stage.isFailure and {} or nil
    if stage.children and #rows > EAGER_ROWS and not wanted[row.key] then
      local waiting = under(row, 1, { { "…", "PipeNote" } })
      row.is_fold, waiting.awaits = true, row.key
      add(rows, row)
      add(rows, waiting)
    else
      add_part(rows, row, stage, group)
    end
  end
end

---@param pipelines pipe.Pipeline[]
---@param wanted table<string, boolean?> the keys of stages that were unfolded
---@return pipe.Row[]
function M.of(pipelines, wanted)
  local rows = {}
  for index, pipeline in ipairs(pipelines) do
    local runs = pipeline.runs and (", " .. M.runs(pipeline.runs)) or ""
    local place = ("Line %d%s"):format(pipeline.range.start.line + 1, runs)
    local chunks = { { place, "PipeHeading" }, { "  " .. pipeline.code, "PipeNote" } }
    local heading =
      { key = tostring(index), depth = 0, pipeline = pipeline, chunks = chunks, is_fold = true }
    add(rows, heading)
    add_stages(rows, heading, pipeline.stages, wanted)
  end
  if #rows == 0 then
    local advice = "No values yet. Try :PipeEvaluate or :PipeRecord."
    rows[1] = { key = "none", depth = 0, chunks = { { advice, "PipeNote" } } }
  end
  return rows
end

return M
