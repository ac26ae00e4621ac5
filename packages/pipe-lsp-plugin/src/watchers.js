// Who watches the code that this process runs.
import process from "node:process";

export const isRecording = () => Boolean(process.env.PIPE_LSP_RECORDING);

/** VS Code's debugger and nvim-dap's set the variable; others need `--inspect`. */
function isDebugging() {
  if (process.env.VSCODE_INSPECTOR_OPTIONS) return true;
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? "").split(" ")];
  return flags.some((it) => /^--inspect(-brk|-wait)?(=|$)/.test(it));
}

/** For a host that runs what it compiles. @returns {import("./compiler.js").Wishes} */
export const watchers = () => ({
  record: isRecording(),
  surroundings: process.env.NODE_V8_COVERAGE ? "blockCoverage" : "plain",
  debug: isDebugging(),
});
