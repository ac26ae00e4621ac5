// A value for Jest's `transform`: Pipe's compiler, and then the project's babel-jest.
import { writeSync } from "node:fs";
import { babelFor, findsTypes, withFallbacks } from "./jest-babel.js";
import { sharedCompiler } from "./jest-compiler.js";
import { installRecorder } from "./recorder.js";
import { watchers } from "./watchers.js";

/**
 * @typedef {import("@jest/transform").TransformOptions} Context
 * @typedef {import("./jest-babel.js").BabelOptions} BabelOptions
 */

/**
 * @param {import("./compiler.js").Options & BabelOptions} [settings] The rest is for babel-jest.
 * @returns {import("@jest/transform").SyncTransformer}
 */
function createTransformer({ binary, dialect, topic, ...given } = {}) {
  const compileNow = sharedCompiler();
  installRecorder();

  /**
   * @param {string} source @param {string} path @param {Context} context
   * @param {BabelOptions | null} loaded The project's configuration for this file.
   */
  function prepare(source, path, context, loaded) {
    // Jest reads everything as UTF-8. Where that went wrong, the compiler reads the bytes.
    const text = /[\uFFFD\0]/.test(source) ? undefined : source.replace(/^\uFEFF/, "");
    const wishes = { keepTypes: findsTypes(loaded), keepModules: true, ...watchers() };
    const { collectCoverage, coverageProvider } = context.config;
    if (collectCoverage && coverageProvider === "v8") wishes.surroundings = "blockCoverage";
    // The quicker code has a branch, which any coverage would count.
    else if (!collectCoverage && wishes.surroundings === "plain") wishes.surroundings = "slowGlobals";
    const compiled = compileNow(path, { binary, dialect, topic }, text, wishes);
    const code = compiled?.code ?? source;
    const options = withFallbacks(given, loaded, { path, code, context });
    if (compiled?.map) options.inputSourceMap = { ...compiled.map, sources: [path] };
    return { code, warnings: compiled?.warnings ?? [], babel: babelFor(context).create(options) };
  }

  /** @type {{ source: string, path: string, prepared: ReturnType<typeof prepare> } | undefined} */
  let keyed;

  /**
   * The key is that of the compiler's output, so it follows the dialect, tsconfig.json and the binary.
   * @param {string} source @param {string} path @param {Context} context @param {BabelOptions | null} loaded
   */
  function prepareForKey(source, path, context, loaded) {
    keyed = { source, path, prepared: prepare(source, path, context, loaded) };
    // Also for a file that then comes from the cache.
    for (const warning of keyed.prepared.warnings) writeSync(2, `warning: ${warning}\n`);
    return keyed.prepared;
  }

  /** Jest asks for a file right after its key. @param {string} source @param {string} path */
  function takeKeyed(source, path) {
    const last = keyed;
    keyed = undefined;
    return last?.path === path && last.source === source ? last.prepared : undefined;
  }

  return {
    canInstrument: true,
    getCacheKey(source, path, context) {
      const loaded = babelFor(context).load(given, path);
      const { babel, code } = prepareForKey(source, path, context, loaded);
      return babel.getCacheKey(code, path, context);
    },
    async getCacheKeyAsync(source, path, context) {
      const loaded = await babelFor(context).loadAsync(given, path);
      const { babel, code } = prepareForKey(source, path, context, loaded);
      return babel.getCacheKeyAsync(code, path, context);
    },
    process(source, path, context) {
      const { babel, code } =
        takeKeyed(source, path) ?? prepare(source, path, context, babelFor(context).load(given, path));
      return babel.process(code, path, context);
    },
    async processAsync(source, path, context) {
      const loaded = await babelFor(context).loadAsync(given, path);
      const { babel, code } = prepare(source, path, context, loaded);
      return babel.processAsync(code, path, context);
    },
  };
}

export default { createTransformer };
