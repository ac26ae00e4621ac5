// The thread that owns the compiler while a parser sleeps.
import { workerData } from "node:worker_threads";
import { compilerFor } from "../compiler.js";

/** @type {import("node:worker_threads").MessagePort} */
const port = workerData;

port.on("message", async ({ path, text, options, done }) => {
  try {
    const reply = await compilerFor(options).transform(path, text, { outline: true });
    // Text crosses to another thread faster than many small arrays do.
    port.postMessage({ json: JSON.stringify(reply) });
  } catch (error) {
    port.postMessage({ error });
  }
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
