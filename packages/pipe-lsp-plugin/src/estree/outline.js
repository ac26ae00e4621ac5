// Asks the compiler where a text departs from JavaScript, and sleeps until it has answered.
import process from "node:process";
import { URL } from "node:url";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";

/**
 * @typedef {{ style: string, parts?: Step[] }} Step
 * @typedef {[role: string, start: number, end: number, steps: Step[]]} Mark The roles are those of
 *   server/src/ide/outline.rs.
 * @typedef {{ code: string, message: string, severity: "error" | "warning",
 *   range: [number, number] }} Diagnostic
 * @typedef {{ marks: Mark[] | null, diagnostics: Diagnostic[] }} Outline
 */

/** @type {import("node:worker_threads").MessagePort | undefined} */
let port;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  new Worker(new URL("outline-thread.js", import.meta.url), {
    workerData: port2,
    transferList: [port2],
    // The host's own loaders have no business there.
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: "" },
  }).unref();
  return port1;
}

/**
 * @param {string} path @param {string} text @param {import("../compiler.js").Options} options
 * @returns {Outline} Its marks are null for a text that does not parse.
 */
export function outlineOf(path, text, { binary, dialect, topic }) {
  port ??= startThread();
  const done = new Int32Array(new SharedArrayBuffer(4));
  port.postMessage({ path, text: text.toWellFormed(), options: { binary, dialect, topic }, done });
  Atomics.wait(done, 0, 0);
  const { json, error } = receiveMessageOnPort(port)?.message ?? {};
  if (error) throw error;
  const reply = JSON.parse(json);
  if (reply.errors) throw new Error(`${reply.errors[0].message} [${reply.errors[0].code}]`);
  if (!reply.diagnostics) throw new Error("This pipe-lsp is older than pipe-lsp-plugin. Update it.");
  return reply;
}
