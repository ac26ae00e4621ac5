// The project's babel-jest, and the plugins that its Babel configuration lacks for a file.
import { createRequire } from "node:module";
import { join } from "node:path";
import { isPipeFile, languageOf } from "./files.js";

/**
 * @typedef {import("@jest/transform").TransformOptions} Context
 * @typedef {{ plugins?: any[], sourceType?: string, [name: string]: unknown }} BabelOptions
 * @typedef {Required<import("@jest/transform").SyncTransformer>} BabelJest
 */

const ours = createRequire(import.meta.url);

/** @type {Map<string, NodeJS.Require>} By the project's folder. */
const found = new Map();

/**
 * The `require` of babel-jest. Where packages are not hoisted, only Jest's own can see it.
 * @param {string} rootDir
 */
function besideBabelJest(rootDir) {
  const throughJest = ["jest/package.json", "jest-cli/package.json", "jest-config/package.json"];
  for (const start of [createRequire(join(rootDir, "package.json")), ours]) {
    for (const way of [["babel-jest"], [...throughJest, "babel-jest"]]) {
      try {
        return way.reduce((from, name) => createRequire(from.resolve(name)), start);
      } catch {
        // The next way may lead there.
      }
    }
  }
  throw new Error(`Cannot find babel-jest from ${rootDir}. Install it beside Jest.`);
}

/** @param {Context} context */
export function babelFor({ config: { cwd, rootDir }, supportsStaticESM, supportsDynamicImport }) {
  const require = found.get(rootDir) ?? besideBabelJest(rootDir);
  found.set(rootDir, require);
  /** @type {any} Its published types lack these functions. */
  const core = require("@babel/core");

  /** As babel-jest would ask. @param {BabelOptions} given @param {string} filename */
  function request(given, filename) {
    const caller = { name: "babel-jest", supportsStaticESM, supportsDynamicImport };
    /** @type {BabelOptions} */
    const options = { cwd, root: rootDir, ...given, filename };
    delete options.excludeJestPreset;
    return { ...options, caller: { ...caller, .../** @type {object} */ (given.caller) } };
  }
  return {
    /** @type {(options: BabelOptions) => BabelJest} */
    create: require("babel-jest").createTransformer,
    /** @type {(given: BabelOptions, path: string) => BabelOptions | null} */
    load: (given, path) => core.loadOptionsSync(request(given, path)),
    /** @type {(given: BabelOptions, path: string) => Promise<BabelOptions | null>} */
    loadAsync: (given, path) => core.loadOptionsAsync(request(given, path)),
  };
}

/** @param {BabelOptions | null} loaded @param {RegExp} name */
const has = (loaded, name) => Boolean(loaded?.plugins?.some(({ key }) => name.test(key)));

/** Whether the project's Babel removes this file's types. @param {BabelOptions | null} loaded */
export const findsTypes = (loaded) => has(loaded, /transform-typescript/);

/**
 * @param {BabelOptions} given @param {BabelOptions | null} loaded
 * @param {{ path: string, code: string, context: Context }} file
 * @returns {BabelOptions}
 */
export function withFallbacks(given, loaded, { path, code, context }) {
  const options = { ...given, plugins: [...(given.plugins ?? [])] };
  /** @param {string} name @param {object} [settings] */
  const add = (name, settings = {}) => {
    const plugin = ours.resolve(`@babel/plugin-transform-${name}`);
    options.plugins.push([plugin, settings, `pipe-${name}`]);
  };

  if (languageOf(path) !== "ts" && /<\/|\/>/.test(code) && !has(loaded, /(react|vue|plugin)-jsx/))
    add("react-jsx", { runtime: /@jsx\s/.test(code) ? "classic" : "automatic" });
  if (!context.supportsStaticESM && !has(loaded, /transform-modules-/)) {
    add("export-namespace-from");
    add("modules-commonjs");
    if (!context.supportsDynamicImport) add("dynamic-import");
    // Taken for a module, a script would become strict and lose its `this`.
    if (!isPipeFile(path) && !/\.m[jt]s$/i.test(path))
      options.sourceType = loaded?.sourceType ?? "unambiguous";
  }
  return options;
}
