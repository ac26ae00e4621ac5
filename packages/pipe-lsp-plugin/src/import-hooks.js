// Node's module hooks. They run on a thread of their own, which owns the compiler.
import { Buffer } from "node:buffer";
import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import { compile } from "./compile.js";
import { isCandidate, isPipeFile } from "./files.js";

/** @type {import("node:module").InitializeHook<import("node:worker_threads").MessagePort>} */
export function initialize(port) {
  port.on("message", async (/** @type {{ path: string, done: Int32Array }} */ { path, done }) => {
    try {
      const compiled = await compile(path, {});
      port.postMessage({ source: compiled && toSource(compiled) });
    } catch (error) {
      port.postMessage({ error });
    }
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
  port.unref();
}

/** @type {import("node:module").LoadHook} */
export async function load(url, context, nextLoad) {
  const path = url.startsWith("file:") ? fileURLToPath(url) : "";
  // CommonJS goes on to the `require` hook: given a source here, it would get a lesser `require`.
  if (!isCandidate(path) || (context.format === "commonjs" && !isPipeFile(path))) {
    return nextLoad(url, context);
  }
  const compiled = await compile(path, {});
  if (!compiled) return nextLoad(url, context);
  if (isPipeFile(path) || context.format === "module" || !isCommonJs(compiled.code)) {
    return { format: "module", source: toSource(compiled), shortCircuit: true };
  }
  return { format: "commonjs", shortCircuit: true };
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

/** @param {import("./compile.js").Compiled} compiled */
function toSource({ code, map, warnings }) {
  // This thread's `process.stderr` is relayed by the main one, which may exit first.
  for (const warning of warnings) writeSync(2, `warning: ${warning}\n`);
  if (!map) return code;
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
