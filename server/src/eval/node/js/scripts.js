// CommonJS, which the hooks for `import` leave alone.

import { Module } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";

import { compiled, mayNeedCompiling } from "./compiled.js";

/** Node 20 has no public way in; these members are the ones that every `require` hook uses. */
const internals = /** @type {any} */ (Module);
const compile = internals.prototype._compile;

/** @param {import("./link.js").Link} link */
export function compileRequired(link) {
  /** @type {(this: Module, source: string, path: string, ...rest: unknown[]) => unknown} */
  internals.prototype._compile = function (source, path, ...rest) {
    const file = mayNeedCompiling(path) ? compiled(link.ask({ compile: { path } })) : null;
    if (!file) return compile.call(this, source, path, ...rest);
    // Such a Node ignores the format, and would run the module as a sloppy script.
    if (file.format === "module" && !process.features.require_module) {
      const message = `${path} is a module, which this Node cannot \`require\`. Use \`import\`.`;
      throw Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
    }
    return compile.call(this, file.source, path, file.format);
  };

  const find = internals._resolveFilename;
  /** @type {(specifier: string, parent?: Module, ...rest: unknown[]) => string} */
  internals._resolveFilename = (specifier, parent, ...rest) => {
    try {
      return find.call(Module, specifier, parent, ...rest);
    } catch (error) {
      const importer = parent?.filename;
      if (!importer || !(specifier.startsWith(".") || isAbsolute(specifier))) throw error;
      const other = link.ask({ find: { path: resolve(dirname(importer), specifier), importer } });
      if (!other) throw error;
      return other;
    }
  };
}

/**
 * Runs it as `require.main`, whether or not the file is saved.
 * @param {string} path
 * @param {string} source
 */
export function runScript(path, source) {
  const main = new Module(path);
  Object.assign(main, { id: ".", filename: path, paths: internals._nodeModulePaths(dirname(path)) });
  internals._cache[path] = process.mainModule = main;
  compile.call(main, source, path);
  main.loaded = true;
}
