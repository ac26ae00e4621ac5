// What the compiler says of a file, in the form that Node loads.

import { compileFunction } from "node:vm";

/**
 * @typedef {{code: string, map?: string, format: string | null, hadTypes?: boolean}
 *   | {error: string} | null} Answer
 */

/**
 * Packages are JavaScript already, except for their `.pipe` and `.tpipe` files.
 * @param {string} path
 */
export function mayNeedCompiling(path) {
  return /\.t?pipe$/i.test(path) || !/[\\/]node_modules[\\/]/.test(path);
}

/**
 * Null for a file that is left to Node.
 * @param {Answer} answer
 */
export function compiled(answer) {
  if (answer === null) return null;
  if ("error" in answer) throw new SyntaxError(answer.error);
  const code = answer.code.replace(/^\uFEFF/, "");
  const map = answer.map && Buffer.from(answer.map).toString("base64");
  const comment = map ? `\n//# sourceMappingURL=data:application/json;base64,${map}\n` : "";
  const format = answer.format ?? detectFormat(code);
  return { source: code + comment, format, hadTypes: answer.hadTypes };
}

/**
 * Node's own rule for a `.js` file in a package without a `type`.
 * @param {string} code
 */
function detectFormat(code) {
  try {
    compileFunction(code, ["exports", "require", "module", "__filename", "__dirname"]);
    return "commonjs";
  } catch {
    return "module";
  }
}
