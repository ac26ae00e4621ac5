import { compile } from "./compile.js";
import { decode, isTypeScript, readIfPresent } from "./files.js";
import { forBundler, isSource, pathOf, plugin } from "./plugin.js";
import { otherFile } from "./resolving.js";

/**
 * Rollup knows no TypeScript, so the types that no other plugin has removed go last.
 * @param {import("./compiler.js").Options} [options]
 * @returns {import("rollup").Plugin}
 */
export default function pipe(options = {}) {
  const compiling = /** @type {import("rollup").Plugin} */ (plugin.rollup(options));
  return {
    ...compiling,
    resolveId: {
      order: "post",
      handler: (specifier, importer) => importer && otherFile(specifier, pathOf(importer)),
    },
    options(input) {
      if ("rolldownVersion" in this.meta) return undefined;
      return { ...input, plugins: [input.plugins, typesPlugin(options)] };
    },
  };
}

/**
 * @param {import("./compiler.js").Options} options
 * @returns {import("rollup").Plugin}
 */
const typesPlugin = (options) => ({
  name: "pipe:types",
  async transform(text, id) {
    const path = pathOf(id);
    if (!isSource(id) || !isTypeScript(path)) return undefined;
    const bytes = await readIfPresent(path);
    const isUntouched = bytes && decode(bytes) === text.replace(/^\uFEFF/, "");
    if (!isUntouched && parses(() => this.parse(text, { jsx: true }))) return undefined;
    return forBundler(await compile(path, options, text, { keepModules: true }), path);
  },
});

/** @param {() => unknown} parse */
function parses(parse) {
  try {
    parse();
    return true;
  } catch {
    return false;
  }
}
