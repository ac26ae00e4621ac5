// Which files are Pipe's to compile, and their text.
import { statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { TextDecoder } from "node:util";

/** @param {string} path */
export const isPipeFile = (path) => /\.t?pipe$/i.test(path);

/** @param {string} path */
export const isTypeScript = (path) => /\.(tpipe|tsx|[cm]?ts)$/i.test(path);

/**
 * The syntax of a file once its pipelines are gone, by the name that bundlers give it.
 * @param {string} path
 */
export function languageOf(path) {
  const hasJsx = /\.(t?pipe|[jt]sx)$/i.test(path);
  if (isTypeScript(path)) return hasJsx ? "tsx" : "ts";
  return hasJsx ? "jsx" : "js";
}

/** @param {string} path */
export const isCandidate = (path) =>
  isPipeFile(path) || (/\.([jt]sx|[cm]?[jt]s)$/i.test(path) && !/[\\/]node_modules[\\/]/.test(path));

/**
 * A guess, for a file that does not parse: are its errors Pipe's to report?
 * @param {string} path @param {string} text
 */
export const looksLikePipe = (path, text) =>
  isPipeFile(path) ||
  /\|>|^\s*(export\s+)?(async\s+)?(def|composite)[ \t]+[^\s(=<]+\s*[(<]/m.test(text);

/** @param {Uint8Array} bytes */
export function decode(bytes) {
  // UTF-16 shows in its byte-order mark, or in the zero half of a first ASCII character.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0)
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0)
    return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

/**
 * Nothing for a module that is not on disk: another plugin supplies it, or the host reports it.
 * @param {string} path
 */
export const readIfPresent = (path) => readFile(path).catch(() => undefined);

/** @param {string} path */
export function isFile(path) {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
