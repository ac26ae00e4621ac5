// Compiling for a thread that cannot await: it sleeps while another one asks the compiler.
import { receiveMessageOnPort } from "node:worker_threads";
import { compile } from "./compile.js";

/**
 * @typedef {import("node:worker_threads").MessagePort} MessagePort
 * @typedef {(path: string) => import("./compile.js").Compiled | undefined} CompileNow
 */

/** @param {MessagePort} port Its other end is given to `serve`. @returns {CompileNow} */
export const compileThrough = (port) => (path) => {
  const done = new Int32Array(new SharedArrayBuffer(4));
  port.postMessage({ path, done });
  Atomics.wait(done, 0, 0);
  const { compiled, error } = receiveMessageOnPort(port)?.message ?? {};
  if (error) throw error;
  return compiled;
};

/** @param {MessagePort} port */
export function serve(port) {
  port.on("message", async (/** @type {{ path: string, done: Int32Array }} */ { path, done }) => {
    try {
      port.postMessage({ compiled: await compile(path, {}) });
    } catch (error) {
      port.postMessage({ error });
    }
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
}
