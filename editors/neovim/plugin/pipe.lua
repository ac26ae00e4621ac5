vim.api.nvim_create_user_command("PipeEvaluate", function(command)
  require("pipe.evaluate").run(command.args, command.bang)
end, { nargs = "?", bang = true, desc = "Evaluate the pipeline at the cursor, or with ! the file" })

vim.api.nvim_create_user_command("PipeDesugar", function(command)
  require("pipe.desugar").open(vim.trim(command.args))
end, {
  nargs = "?",
  complete = function(lead)
    return require("pipe.desugar").complete(lead)
  end,
  desc = "Show the file desugared, beside its source",
})

vim.api.nvim_create_user_command("PipeBuild", function()
  require("pipe.parser").build()
end, { desc = "Compile and install the tree-sitter parser" })

for group, link in pairs({
  ["@variable.capture.pipe"] = "Identifier",
  PipeHeading = "Title",
  PipeValue = "String",
  PipeNote = "Comment",
  PipeError = "DiagnosticError",
}) do
  vim.api.nvim_set_hl(0, group, { link = link, default = true })
end
