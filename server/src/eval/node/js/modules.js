// Has `import` ask for each file, through the best hooks that this Node has.

import { Module } from "node:module";
import { pathToFileURL } from "node:url";

import { Imports, loaded, refused } from "./imports.js";

/** @typedef {{conditions?: Iterable<string>, parentURL?: string}} Context */

/**
 * @param {import("./main.js").Job} job
 * @param {import("./link.js").Link} link
 * @param {import("node:worker_threads").MessagePort} port For hooks on a thread of their own.
 */
export function compileImported(job, link, port) {
  if (!hasSoundHooks()) {
    Module.register("./loader.js", import.meta.url, { data: { port, job }, transferList: [port] });
    return;
  }
  const imports = new Imports(job);
  /** @type {(specifier: string, context: Context, next: Function) => {url: string}} */
  const find = (specifier, context, next) => {
    try {
      return next(specifier, context);
    } catch (error) {
      const { question, resolved } = imports.search(error, specifier, context.parentURL);
      return resolved(link.ask(question));
    }
  };
  /** @type {(specifier: string, context: Context, next: Function) => unknown} */
  const resolve = (specifier, context, next) => {
    if (isRequire(context)) return next(specifier, context);
    const route = imports.routeOf(specifier, context.parentURL);
    try {
      const buffer = imports.buffer(specifier, context.parentURL);
      return imports.reached(buffer ?? find(specifier, context, next), route);
    } catch (error) {
      throw refused(error, route);
    }
  };
  /** @type {(url: string, context: Context, next: Function) => unknown} */
  const load = (url, context, next) => {
    if (isRequire(context)) return next(url, context);
    try {
      const question = imports.question(url);
      return (question && loaded(link.ask(question))) ?? next(url, context);
    } catch (error) {
      throw refused(error, imports.routeTo(url));
    }
  };
  /** @type {any} */ (Module).registerHooks({ resolve, load });
}

/**
 * In earlier releases that have `registerHooks`, any `load` hook takes `require.cache` and
 * `require.extensions` from every imported package.
 */
function hasSoundHooks() {
  const [major, minor, patch] = process.versions.node.split(".").map(Number);
  if (major === 22) return minor > 22 || (minor === 22 && patch >= 3);
  if (major === 24) return minor > 11 || (minor === 11 && patch >= 1);
  return major > 25 || (major === 25 && minor >= 1);
}

/**
 * These hooks see `require` too, which `scripts.js` serves on every Node.
 * @param {Context} context
 */
function isRequire({ conditions }) {
  return new Set(conditions).has("require");
}

/**
 * Imports it as the program's main module.
 * @param {string} path
 * @returns {Promise<unknown>}
 */
export function importEntry(path) {
  const url = pathToFileURL(path).href;
  if (!("main" in import.meta)) return import(url);
  // Node sets `import.meta.main` in a module that no file imported, and this script is no file.
  const script = /** @type {any} */ (new Module(""));
  script._compile("exports.load = (url) => import(url);", "[start]", "commonjs");
  return script.exports.load(url);
}
