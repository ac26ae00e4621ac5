// Which `pipe-lsp` to start.
import process from "node:process";

/** @param {string} [named] The plugin's `binary` option. */
export function findBinary(named) {
  return named || process.env.PIPE_LSP || "pipe-lsp";
}

/** @param {Error} cause */
export function cannotStart(cause) {
  return (
    `Cannot start pipe-lsp (${cause.message}). ` +
    "Install it with `cargo install --locked --path .` in Pipe's repository, then put it on PATH, " +
    "or give its path in PIPE_LSP or the plugin's `binary` option."
  );
}
