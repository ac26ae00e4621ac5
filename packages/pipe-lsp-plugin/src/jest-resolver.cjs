// Jest's own resolver, which also finds `b.ts` for a `./b.js` that names no file.
const { extname, isAbsolute } = require("node:path");
const COMPILED_FROM = require("./compiled-from.cjs");

/** @typedef {{ defaultResolver(specifier: string, options: Options): string }} Options */

/** @param {string} specifier @param {Options} options */
module.exports = function resolve(specifier, options) {
  const extension = extname(specifier);
  const isPath = specifier.startsWith(".") || isAbsolute(specifier);
  const sources = (isPath && COMPILED_FROM[extension]) || [];
  const others = sources.map((it) => specifier.slice(0, -extension.length) + it);
  let firstError;
  for (const name of [specifier, ...others]) {
    try {
      return options.defaultResolver(name, options);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
};
