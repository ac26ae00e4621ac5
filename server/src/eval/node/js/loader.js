// The hooks for `import`, which Node runs on a thread of their own.

import { fileURLToPath, pathToFileURL } from "node:url";

import { compiled, mayNeedCompiling } from "./compiled.js";

/** @type {import("node:worker_threads").MessagePort} */
let port;
let entry = "";
let buffers = new Set();
let asked = 0;
/** @type {Map<number, (answer: import("./compiled.js").Answer) => void>} */
const waiting = new Map();
/** @type {Map<string | undefined, string | undefined>} The specifier in the entry that led to a URL. */
const routes = new Map();

/** @param {{port: typeof port, job: import("./main.js").Job}} data */
export function initialize(data) {
  port = data.port;
  entry = pathToFileURL(data.job.entry).href;
  buffers = new Set(data.job.buffers.map((path) => pathToFileURL(path).href));
  port.on("message", ({ id, answer }) => {
    waiting.get(id)?.(answer);
    waiting.delete(id);
  });
}

/** @type {import("node:module").ResolveHook} */
export async function resolve(specifier, context, next) {
  const route = context.parentURL === entry ? specifier : routes.get(context.parentURL);
  try {
    const isPath = /^(\.{0,2}\/|file:)/.test(specifier) && context.parentURL?.startsWith("file:");
    const url = isPath && pathToFileURL(fileURLToPath(new URL(specifier, context.parentURL))).href;
    const isBuffer = url && buffers.has(url) && !/[?#]/.test(specifier);
    const resolved = isBuffer ? { url, shortCircuit: true } : await next(specifier, context);
    if (!routes.has(resolved.url)) routes.set(resolved.url, route);
    return resolved;
  } catch (error) {
    throw refused(error, route);
  }
}

/** @type {import("node:module").LoadHook} */
export async function load(url, context, next) {
  const route = routes.get(url);
  try {
    const path = url.startsWith("file:") && fileURLToPath(url);
    const isOurs = path && (url === entry || mayNeedCompiling(path));
    const file = isOurs ? compiled(await ask({ compile: { path, route } })) : null;
    if (!file) return await next(url, context);
    // Without a source it goes to `require`, which alone gives a script the whole of CommonJS.
    const source = file.format === "commonjs" ? undefined : file.source;
    return { format: /** @type {any} */ (file.format), source, shortCircuit: true };
  } catch (error) {
    throw refused(error, route);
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

/**
 * Marks the error with the import to blame, since its stack does not say.
 * @param {unknown} error
 * @param {string | undefined} route
 */
function refused(error, route) {
  return Object.assign(Object(error), { entryImport: route });
}
