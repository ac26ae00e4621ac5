// Compiles what `require` loads.
import { Module, createRequire } from "node:module";
import process from "node:process";
import { isCandidate, isPipeFile } from "./files.js";
import { formatOf, toSource } from "./loading.js";
import { otherFile } from "./resolving.js";

/** @typedef {NodeJS.Module & { _compile(code: string, ...rest: unknown[]): unknown }} Loading */

/** @param {import("./blocking.js").CompileNow} compileNow */
export function hookRequire(compileNow) {
  // Node gives every extension that it does not know to the handler of `.js`.
  const { extensions } = createRequire(import.meta.url);
  const loadJs = extensions[".js"];
  extensions[".js"] = (loading, path) => {
    if (isPipeFile(path) && !process.features.require_module) throw cannotRequire(path);
    const compiled = isCandidate(path) ? compileNow(path) : undefined;
    if (compiled) {
      const known = formatOf(path, compiled);
      if (known === "module" && !process.features.require_module) throw cannotRequire(path);
      const module = /** @type {Loading} */ (loading);
      const run = module._compile;
      module._compile = (_code, name, format) => {
        module._compile = run;
        // Left to guess, Node takes a file without `import` or `export` for a sloppy script.
        return module._compile(toSource(compiled), name, known ?? format);
      };
    }
    return loadJs(loading, path);
  };

  const internals = /** @type {any} */ (Module);
  const find = internals._resolveFilename;
  /** @type {(specifier: string, parent?: NodeJS.Module, ...rest: unknown[]) => string} */
  internals._resolveFilename = (specifier, parent, ...rest) => {
    try {
      return find.call(Module, specifier, parent, ...rest);
    } catch (error) {
      const other = parent?.filename && otherFile(specifier, parent.filename);
      if (!other) throw error;
      return find.call(Module, other, parent, ...rest);
    }
  };
}

/** @param {string} path */
function cannotRequire(path) {
  const message = `${path} is a module, which this Node cannot \`require\`. Use \`import\`.`;
  return Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}
