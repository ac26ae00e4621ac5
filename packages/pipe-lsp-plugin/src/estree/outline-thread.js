// The thread that owns the compiler while a parser sleeps.
import { workerData } from "node:worker_threads";
import { compilerFor } from "../compiler.js";
import { answerOn } from "../threads.js";

// Text crosses to another thread faster than many small arrays do.
answerOn(workerData.port, async ({ path, text, options }) =>
  JSON.stringify(await compilerFor(options).transform(path, text, { outline: true })),
);
