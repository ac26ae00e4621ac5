vim.api.nvim_create_user_command("PipeEvaluate", function(command)
  require("pipe.evaluate").run(command.args, command.bang)
end, { nargs = "?", bang = true, desc = "Evaluate the pipeline at the cursor, or with ! the file" })

vim.api.nvim_create_user_command("PipeRunWithNode", function()
  require("pipe.evaluate").repeat_on_node()
end, { desc = "Repeat the buffer's last evaluation on Node, this once" })

vim.api.nvim_create_user_command("PipeEvaluateAsYouType", function(command)
  require("pipe.values.commands").as_you_type(vim.trim(command.args))
end, {
  nargs = "?",
  complete = function(lead)
    return vim.tbl_filter(function(switch)
      return vim.startswith(switch, lead)
    end, require("pipe.values.commands").SWITCHES)
  end,
  desc = "Turn evaluation after each edit on or off, for this buffer",
})

-- To complete files would also expand `%`, and hand a file's name to the shell.
vim.api.nvim_create_user_command("PipeRecord", function(command)
  require("pipe.record").start(vim.trim(command.args))
end, { nargs = "?", complete = "shellcmd", desc = "Record values from a command, or `npm test`" })

vim.api.nvim_create_user_command("PipePreviousRun", function()
  require("pipe.values.commands").step(-1)
end, { desc = "Show the previous recorded run of the pipeline at the cursor" })

vim.api.nvim_create_user_command("PipeNextRun", function()
  require("pipe.values.commands").step(1)
end, { desc = "Show the next recorded run of the pipeline at the cursor" })

vim.api.nvim_create_user_command("PipeValues", function()
  require("pipe.values.panel").open()
end, { desc = "Show the buffer's values in a view that unfolds" })

vim.api.nvim_create_user_command("PipeClearValues", function()
  require("pipe.values.commands").clear()
end, { desc = "Forget the buffer's values" })

vim.api.nvim_create_user_command("PipeDesugar", function(command)
  require("pipe.desugar").open(vim.trim(command.args))
end, {
  nargs = "?",
  complete = function(lead)
    return require("pipe.desugar").complete(lead)
  end,
  desc = "Show the file desugared, beside its source",
})

vim.api.nvim_create_user_command("PipeMove", function(command)
  require("pipe.move").run(assert(command.fargs[1]))
end, { nargs = 1, complete = "file", desc = "Move the file, and mend the imports" })

vim.api.nvim_create_user_command("PipeTrust", function(command)
  if require("pipe.trust").set(vim.trim(command.args)) then
    require("pipe.startup").restart()
  end
end, {
  nargs = "?",
  complete = function(lead)
    return vim.tbl_filter(function(answer)
      return vim.startswith(answer, lead)
    end, require("pipe.trust").ANSWERS)
  end,
  desc = "Allow or deny the project's own TypeScript and pipe-lsp",
})

vim.api.nvim_create_user_command("PipeBuild", function()
  require("pipe.parser").build()
end, { desc = "Compile and install the tree-sitter parsers" })

vim.api.nvim_create_autocmd({ "LspAttach", "LspNotify" }, {
  group = vim.api.nvim_create_augroup("pipe.live", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if not client or client.name ~= "pipe" then
      return
    elseif event.event == "LspNotify" then
      require("pipe.live").notified(client, event.data.method, event.data.params)
    elseif require("pipe.startup").admit(client, event.buf) then
      require("pipe.live").attach(client, event.buf)
      if require("pipe.filetypes").of(event.buf) then
        require("pipe.jsx.closing").attach(event.buf)
        require("pipe.jsx.linked").attach(event.buf)
      end
    end
  end,
})

-- Each may follow an `npm install`.
vim.api.nvim_create_autocmd({ "FocusGained", "ShellCmdPost", "TermLeave", "VimResume" }, {
  group = vim.api.nvim_create_augroup("pipe.installed", {}),
  callback = vim.schedule_wrap(function()
    if package.loaded["pipe.startup"] then
      require("pipe.startup").reconsider()
    end
  end),
})

for filetype, language in pairs(require("pipe.filetypes").languages) do
  vim.treesitter.language.register(language, filetype)
end

local links = {
  ["@variable.capture.pipe"] = "Identifier",
  ["@variable.capture.pipe_tsx"] = "@variable.capture.pipe",
  ["@variable.capture.pipe_typescript"] = "@variable.capture.pipe",
  ["@lsp.type.topic.pipe"] = "@variable.builtin.topic",
  ["@lsp.type.capture.pipe"] = "@variable.capture.pipe",
  ["@lsp.type.compositeParameter.pipe"] = "@variable.parameter.composite",
  PipeHeading = "Title",
  PipeValue = "String",
  PipeNote = "Comment",
  PipeOld = "Comment",
  PipeFolded = "Normal",
  PipeError = "DiagnosticError",
}
local others = vim.tbl_keys(require("pipe.filetypes").counterparts)
for _, filetype in ipairs(vim.list_extend(others, { "tpipe", "tpipe-ts", "vue", "svelte" })) do
  for _, token in ipairs({ "topic", "capture", "compositeParameter" }) do
    links[("@lsp.type.%s.%s"):format(token, filetype)] = ("@lsp.type.%s.pipe"):format(token)
  end
end
for group, link in pairs(links) do
  vim.api.nvim_set_hl(0, group, { link = link, default = true })
end
