local M = {}

-- Our filetypes, and the tree-sitter language of each. In `tpipe-ts`, `<T>` never begins JSX.
---@type table<string, string?>
M.languages = { pipe = "pipe", tpipe = "pipe_tsx", ["tpipe-ts"] = "pipe_typescript" }

-- Neovim's filetypes, and the one of ours that each acts as once it is taken over.
---@type table<string, string?>
M.counterparts = {
  javascript = "pipe",
  javascriptreact = "pipe",
  typescript = "tpipe-ts",
  typescriptreact = "tpipe",
}

---The filetype of ours that a buffer has, or acts as.
---@param buffer integer
---@return string?
function M.of(buffer)
  -- A filetype may have several parts, as in `pipe.test`.
  for part in vim.bo[buffer].filetype:gmatch("[^.]+") do
    if M.languages[part] then
      return part
    end
  end
  return vim.b[buffer].pipe_filetype
end

---@param buffer integer
---@return string? language of tree-sitter
function M.language(buffer)
  return M.languages[M.of(buffer) or ""]
end

return M
