// Which imports the loader compiles, and the form in which Node takes the result.
import { Buffer } from "node:buffer";
import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import { isCandidate, isPipeFile, isTypeScript } from "./files.js";

/**
 * @typedef {import("./compile.js").Compiled} Compiled
 * @typedef {import("node:module").LoadHookContext} Context
 */

/** The line that begins TypeScript's CommonJS. Code at its end moves no column. */
const STRICT = /^"use strict";$/m;
const WHOLE_REQUIRE = 'require = require("node:module").createRequire(__filename);';

/**
 * Nothing for a file that is left to Node or to the `require` hook.
 * @param {string} url @param {Context} context
 */
export function importedPath(url, { conditions, format }) {
  if (!url.startsWith("file:") || new Set(conditions).has("require")) return undefined;
  const path = fileURLToPath(url);
  const isRequired = format === "commonjs" && !isPipeFile(path) && !isTypeScript(path);
  return isCandidate(path) && !isRequired ? path : undefined;
}

/**
 * @param {string} path @param {Compiled} compiled @param {Context} context
 * @returns {import("node:module").LoadFnOutput}
 */
export function toLoaded(path, compiled, { format }) {
  if ((formatOf(path, compiled) ?? format) === "module" || !isCommonJs(compiled.code)) {
    return { format: "module", source: toSource(compiled), shortCircuit: true };
  }
  // Node looks for the names of exports in the source, and would find none in TypeScript.
  if (isTypeScript(path) && STRICT.test(compiled.code) && /\bexports\b/.test(compiled.code)) {
    const source = toSource(compiled).replace(STRICT, `$& ${WHOLE_REQUIRE}`);
    return { format: "commonjs", source, shortCircuit: true };
  }
  // CommonJS goes on to the `require` hook: given a source here, it would get a lesser `require`.
  return { format: "commonjs", shortCircuit: true };
}

/**
 * Nothing where Node knows it by the file's name.
 * @param {string} path @param {Compiled} compiled
 */
export function formatOf(path, { code, format }) {
  if (isPipeFile(path)) return "module";
  if (!isTypeScript(path)) return undefined;
  return format ?? (isCommonJs(code) ? "commonjs" : "module");
}

/**
 * Node's own rule for a file whose package has no `type`, which it cannot apply to Pipe syntax.
 * @param {string} code
 */
function isCommonJs(code) {
  try {
    compileFunction(code, ["exports", "require", "module", "__filename", "__dirname"]);
    return true;
  } catch {
    return false;
  }
}

/** @param {Compiled} compiled */
export function toSource({ code, map, warnings }) {
  // Another thread's `process.stderr` is relayed by the main one, which may exit first.
  for (const warning of warnings) writeSync(2, `warning: ${warning}\n`);
  if (!map) return code;
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
