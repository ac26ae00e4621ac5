// The hooks for `module.register`, which Node runs on a thread of their own.

import { Imports, loaded, refused } from "./imports.js";

/** @type {import("node:worker_threads").MessagePort} */
let port;
/** @type {Imports} */
let imports;
let asked = 0;
/** @type {Map<number, (answer: import("./compiled.js").Answer) => void>} */
const waiting = new Map();

/** @param {{port: typeof port, job: import("./main.js").Job}} data */
export function initialize(data) {
  port = data.port;
  imports = new Imports(data.job);
  port.on("message", ({ id, answer }) => {
    waiting.get(id)?.(answer);
    waiting.delete(id);
  });
}

/** @type {import("node:module").ResolveHook} */
export async function resolve(specifier, context, next) {
  const route = imports.routeOf(specifier, context.parentURL);
  try {
    const buffer = imports.buffer(specifier, context.parentURL);
    return imports.reached(buffer ?? (await find(specifier, context, next)), route);
  } catch (error) {
    throw refused(error, route);
  }
}

/** @type {import("node:module").ResolveHook} */
async function find(specifier, context, next) {
  try {
    return await next(specifier, context);
  } catch (error) {
    const { question, resolved } = imports.search(error, specifier, context.parentURL);
    return resolved(await ask(question));
  }
}

/** @type {import("node:module").LoadHook} */
export async function load(url, context, next) {
  try {
    const question = imports.question(url);
    return (question && loaded(await ask(question))) ?? (await next(url, context));
  } catch (error) {
    throw refused(error, imports.routeTo(url));
  }
}

/**
 * @param {object} message
 * @returns {Promise<import("./compiled.js").Answer>}
 */
function ask(message) {
  port.postMessage({ id: ++asked, message });
  return new Promise((resolve) => waiting.set(asked, resolve));
}
