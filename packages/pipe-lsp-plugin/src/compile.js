// Compiles one file, and turns its diagnostics into what hosts show.
import { compilerFor } from "./compiler.js";
import { decode, isPipeFile, isTypeScript, looksLikePipe, readIfPresent } from "./files.js";

/**
 * @typedef {import("./compiler.js").SourceMap} SourceMap
 * @typedef {{ code: string, map: SourceMap | null, format?: string, warnings: string[] }} Compiled
 */

/**
 * @param {string} path
 * @param {import("./compiler.js").Options} options
 * @param {string} [text] What the host holds, where that may differ from the disk.
 * @param {import("./compiler.js").Wishes} [wishes] What the host does itself, in TypeScript.
 * @returns {Promise<Compiled | undefined>} Nothing for a file that the host can take as it is.
 */
export async function compile(path, options, text, wishes) {
  const source = text ?? (await readIfPresent(path).then((bytes) => bytes && decode(bytes)));
  if (source === undefined) return undefined;
  const reply = await compilerFor(options).transform(path, text, wishes);
  const losesTypes = isTypeScript(path) && !wishes?.keepTypes;

  /** @param {import("./compiler.js").Diagnostic} diagnostic */
  const describe = ({ line, column, message, code }) =>
    `${path}:${line}:${column}: ${message} [${code}]`;

  if ("errors" in reply) {
    // Syntax such as Flow's is for the host or another plugin to accept or refuse.
    if (!losesTypes && !looksLikePipe(path, source)) return undefined;
    const { line, column } = reply.errors[0];
    const error = new SyntaxError(reply.errors.map(describe).join("\n"));
    // The mistake is in the user's file, so this package's frames would only mislead.
    error.stack = `SyntaxError: ${error.message}`;
    // Rollup and Vite read `loc`, and count its columns from 0.
    throw Object.assign(error, { loc: { file: path, line, column: column - 1 } });
  }
  if (!reply.map && !isPipeFile(path) && !losesTypes) return undefined;
  return {
    code: reply.code,
    map: reply.map && { sourcesContent: [source], ...reply.map },
    format: reply.format,
    warnings: reply.warnings.map(describe),
  };
}
