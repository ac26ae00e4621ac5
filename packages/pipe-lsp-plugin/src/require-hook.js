// Compiles what `require` loads, which Node's import hooks never see.
import { createRequire } from "node:module";
import { receiveMessageOnPort } from "node:worker_threads";
import { isCandidate } from "./files.js";

/** @typedef {NodeJS.Module & { _compile(code: string, ...rest: unknown[]): unknown }} Module */

/** @param {import("node:worker_threads").MessagePort} port Leads to the import hooks' thread. */
export function hookRequire(port) {
  /** @param {string} path @returns {string | undefined} */
  function compileAndWait(path) {
    const done = new Int32Array(new SharedArrayBuffer(4));
    port.postMessage({ path, done });
    Atomics.wait(done, 0, 0);
    const { source, error } = receiveMessageOnPort(port)?.message ?? {};
    if (error) throw error;
    return source;
  }

  // Node gives every extension that it does not know to the handler of `.js`.
  const { extensions } = createRequire(import.meta.url);
  const loadJs = extensions[".js"];
  extensions[".js"] = (loading, path) => {
    const source = isCandidate(path) ? compileAndWait(path) : undefined;
    if (source !== undefined) {
      const module = /** @type {Module} */ (loading);
      const run = module._compile;
      module._compile = (_code, ...rest) => {
        module._compile = run;
        return module._compile(source, ...rest);
      };
    }
    return loadJs(loading, path);
  };
}
