// Prepares Node for the program, then runs it.

import { rmSync } from "node:fs";

import { compiled } from "./compiled.js";
import { watchEnding } from "./ending.js";
import { connect } from "./link.js";
import { compileImported, importEntry } from "./modules.js";
import { installProbe } from "./probe.js";
import { compileRequired, runScript } from "./scripts.js";

/**
 * @typedef {object} Job
 * @property {string} entry
 * @property {string[]} buffers Files that count as there, whether or not they are saved.
 * @property {string} hook The global that probed code calls.
 * @property {number} stages How many there are.
 * @property {number[]} wanted The stages whose values are reported.
 * @property {boolean} wantsParts
 * @property {number | null} outputKb Null where the program owns the standard streams.
 */

const { link, loaderPort } = connect();
/** @type {Job} */
const job = link.ask({ start: {} });
compileImported(job, link, loaderPort);
// Every thread has its scripts by now, and a kill would leave them behind.
rmSync(new URL(".", import.meta.url), { recursive: true, force: true });

process.setSourceMapsEnabled(true);
process.argv[1] = job.entry;
process.execArgv.length = 0;
if (job.outputKb !== null) {
  capture(process.stdout, "Out", job.outputKb);
  capture(process.stderr, "Err", job.outputKb);
}
compileRequired(link);
const probe = installProbe(job, link);
const entry = compiled(link.ask({ compile: { path: job.entry } }));
const follow = watchEnding(job, link, probe);
link.begin(probe.counters);

if (entry?.format === "commonjs") {
  // Outside this module's own evaluation, so that ticks and jobs keep a script's order.
  setImmediate(() => follow(() => runScript(job.entry, entry.source)));
} else {
  follow(() => importEntry(job.entry));
}

/**
 * Sends each write as one entry; `console` writes once a call.
 * @param {NodeJS.WriteStream} stream
 * @param {"Out" | "Err"} name
 * @param {number} limitKb
 */
function capture(stream, name, limitKb) {
  // The other side cuts the output. Past this, sending would only fill the memory.
  let room = limitKb * 1024;
  stream._writev = undefined;
  stream._write = (chunk, encoding, done) => {
    if (room >= 0) {
      const isText = typeof chunk === "string" && /^utf-?8$/i.test(encoding);
      const whole = isText ? chunk : Buffer.from(chunk, encoding).toString();
      const text = whole.replace(/\n$/, "").slice(0, room + 1);
      room -= text.length + 1;
      link.tell({ console: [name, text] });
    }
    done();
  };
}
