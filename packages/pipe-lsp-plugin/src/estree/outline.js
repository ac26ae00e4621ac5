// Asks the compiler where a text departs from JavaScript, and sleeps until it has answered.
import { URL } from "node:url";
import { ask, startThread } from "../threads.js";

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

/**
 * @param {string} path @param {string} text @param {import("../compiler.js").Options} options
 * @returns {Outline} Its marks are null for a text that does not parse.
 */
export function outlineOf(path, text, { binary, dialect, topic }) {
  port ??= startThread(new URL("outline-thread.js", import.meta.url));
  const options = { binary, dialect, topic };
  const reply = JSON.parse(ask(port, { path, text: text.toWellFormed(), options }));
  return outlineIn(reply);
}

/** @param {any} reply The compiler's. @returns {Outline} */
export function outlineIn(reply) {
  if (reply.errors) throw new Error(`${reply.errors[0].message} [${reply.errors[0].code}]`);
  if (!reply.diagnostics) throw new Error("This pipe-lsp is older than pipe-lsp-plugin. Update it.");
  return reply;
}
