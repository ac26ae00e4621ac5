-- Our filetypes, and the tree-sitter language of each. In `tpipe-ts`, `<T>` never begins JSX.
---@type table<string, string?>
return { pipe = "pipe", tpipe = "pipe_tsx", ["tpipe-ts"] = "pipe_typescript" }
