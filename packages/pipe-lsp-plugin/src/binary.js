// Which `pipe-lsp` to start.
import { existsSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";

const PACKED = fileURLToPath(new URL(`../bin/pipe-lsp${process.platform === "win32" ? ".exe" : ""}`, import.meta.url));

/**
 * The package's own copy comes before the one on PATH, which may be of another version.
 * @param {string} [named] The plugin's `binary` option.
 */
export function findBinary(named) {
  return named || process.env.PIPE_LSP || (existsSync(PACKED) ? PACKED : "pipe-lsp");
}

/** @param {Error} cause */
export function cannotStart(cause) {
  return (
    `Cannot start pipe-lsp (${cause.message}). ` +
    "In Pipe's repository, `npm run pack` makes this package with a binary for this machine, and " +
    "`cargo install --locked --path .` installs one. " +
    "To use a certain binary, give its path in PIPE_LSP or the plugin's `binary` option."
  );
}
