// The thread that holds the connection, so that a program that never yields is still followed,
// and still ends when `pipe-lsp` does.

import { rmSync } from "node:fs";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { workerData } from "node:worker_threads";

import { STAGES } from "./probe.js";

const TICK_MS = 20;

const { port, password, answered, main, loader } = workerData;
const socket = connect({ host: "127.0.0.1", port: Number(port), noDelay: true });
socket.on("error", die).on("close", die).write(password);
// The main thread may be asleep until an answer comes, and would never learn of the failure.
process.on("uncaughtException", die);

/** @type {Float64Array | undefined} */
let counters;
let reported = Buffer.alloc(0);

loader.on("message", send);
main.on("message", (/** @type {any} */ posted) => {
  if (!posted.counters) {
    // What waits for an answer may be the last word, and is placed by the counters.
    if (posted.id === 0) reportProgress();
    return send(posted);
  }
  counters = posted.counters;
  setInterval(() => {
    reportProgress();
    const grown = Math.max(0, process.memoryUsage.rss() - posted.baseline);
    send({ message: { memory: Math.floor(grown / 2 ** 20) } });
  }, TICK_MS);
});

// The main thread asks one thing at a time, with the id 0.
const replies = createInterface({ input: socket }).on("error", die);
replies.on("line", (line) => {
  const reply = JSON.parse(line);
  if (reply.id !== 0) return loader.postMessage(reply);
  main.postMessage(reply);
  Atomics.add(answered, 0, 1);
  Atomics.notify(answered, 0);
});

/** @param {object} envelope */
function send(envelope) {
  // The other side refuses half a surrogate pair, which cutting a text can leave.
  const json = JSON.stringify(envelope, (_, it) => (typeof it === "string" ? it.toWellFormed() : it));
  socket.write(`${json}\n`);
}

function reportProgress() {
  const now = counters?.slice();
  if (!now || reported.equals(Buffer.from(now.buffer))) return;
  reported = Buffer.from(now.buffer);
  const [clock, cleared, start, end] = now;
  const stages = [];
  for (let at = STAGES; at < now.length; at += 3) stages.push([...now.subarray(at, at + 3)]);
  send({ message: { progress: { clock, cleared, statement: [start, end], stages } } });
}

function die() {
  try {
    rmSync(new URL(".", import.meta.url), { recursive: true, force: true });
    // In the editor this process leads a group, with whatever the program has started.
    process.kill(-process.pid, "SIGKILL");
  } catch {
    process.kill(process.pid, "SIGKILL");
  }
}
