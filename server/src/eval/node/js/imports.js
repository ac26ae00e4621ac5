// What the hooks for `import` decide, on whichever thread Node runs them.

import { fileURLToPath, pathToFileURL } from "node:url";

import { compiled, mayNeedCompiling } from "./compiled.js";

export class Imports {
  #entry;
  #buffers;
  /** @type {Map<string | undefined, string | undefined>} The specifier in the entry that led to a URL. */
  #routes = new Map();

  /** @param {import("./main.js").Job} job */
  constructor(job) {
    this.#entry = pathToFileURL(job.entry).href;
    this.#buffers = new Set(job.buffers.map((path) => pathToFileURL(path).href));
  }

  /**
   * Finds a file that Node would miss if it is not saved.
   * @param {string} specifier
   * @param {string | undefined} parent
   */
  buffer(specifier, parent = this.#entry) {
    const isPath = /^(\.{0,2}\/|file:)[^?#]*$/.test(specifier) && parent.startsWith("file:");
    const url = isPath && pathToFileURL(fileURLToPath(new URL(specifier, parent))).href;
    return url && this.#buffers.has(url) ? { url, shortCircuit: true } : undefined;
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} parent
   */
  routeOf(specifier, parent) {
    return parent === this.#entry ? specifier : this.#routes.get(parent);
  }

  /** @param {string} url */
  routeTo(url) {
    return this.#routes.get(url);
  }

  /**
   * @template {{url: string}} Resolved
   * @param {Resolved} resolved
   * @param {string | undefined} route
   */
  reached(resolved, route) {
    if (!this.#routes.has(resolved.url)) this.#routes.set(resolved.url, route);
    return resolved;
  }

  /**
   * What to ask about a path that Node has not found. For any other specifier, it throws `error`.
   * @param {unknown} error
   * @param {string} specifier
   * @param {string | undefined} parent
   */
  search(error, specifier, parent = this.#entry) {
    if (!parent.startsWith("file:") || !/^(\.\.?(\/|$)|\/|file:)/.test(specifier)) throw error;
    const url = new URL(specifier, parent);
    return {
      question: { find: { path: fileURLToPath(url), importer: fileURLToPath(parent) } },
      /** @param {unknown} path */
      resolved(path) {
        if (typeof path !== "string") throw error;
        return { url: pathToFileURL(path).href + url.search + url.hash, shortCircuit: true };
      },
    };
  }

  /**
   * What to ask the compiler, unless the URL is left to Node.
   * @param {string} url
   */
  question(url) {
    const path = url.startsWith("file:") && fileURLToPath(url);
    const isOurs = path && (url === this.#entry || mayNeedCompiling(path));
    return isOurs ? { compile: { path, route: this.routeTo(url) } } : undefined;
  }
}

/** @param {import("./compiled.js").Answer} answer */
export function loaded(answer) {
  const file = compiled(answer);
  if (!file) return undefined;
  const source = file.format === "commonjs" ? sourceOfScript(file) : file.source;
  return { format: /** @type {any} */ (file.format), source, shortCircuit: true };
}

/**
 * Without a source it goes to `require`, which alone gives a script the whole of CommonJS. But
 * Node would find no names of exports in TypeScript, so that gets a source and its own `require`.
 * @param {{source: string, hadTypes?: boolean}} file
 */
function sourceOfScript({ source, hadTypes }) {
  const strict = /^"use strict";$/m;
  if (!hadTypes || !strict.test(source) || !/\bexports\b/.test(source)) return undefined;
  return source.replace(strict, '$& require = require("node:module").createRequire(__filename);');
}

/**
 * Marks the error with the import to blame, since its stack does not say.
 * @param {unknown} error
 * @param {string | undefined} route
 */
export function refused(error, route) {
  return Object.assign(Object(error), { entryImport: route });
}
