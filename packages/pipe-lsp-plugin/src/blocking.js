// Compiling for a thread that cannot await: it sleeps while another one asks the compiler.
import { compile } from "./compile.js";
import { answerOn, ask } from "./threads.js";
import { watchers } from "./watchers.js";

/**
 * @typedef {import("node:worker_threads").MessagePort} MessagePort
 * @typedef {(path: string) => import("./compile.js").Compiled | undefined} CompileNow
 */

/** @param {MessagePort} port Its other end is given to `serve`. @returns {CompileNow} */
export const compileThrough = (port) => (path) => ask(port, [path, watchers()]);

/** @param {MessagePort} port */
export const serve = (port) => answerOn(port, ([path, wishes]) => compile(path, {}, undefined, wishes));
