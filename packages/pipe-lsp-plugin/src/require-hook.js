// Compiles what `require` loads.
import { createRequire } from "node:module";
import process from "node:process";
import { isCandidate, isPipeFile } from "./files.js";
import { toSource } from "./loading.js";

/** @typedef {NodeJS.Module & { _compile(code: string, ...rest: unknown[]): unknown }} Module */

/** @param {import("./blocking.js").CompileNow} compileNow */
export function hookRequire(compileNow) {
  // Node gives every extension that it does not know to the handler of `.js`.
  const { extensions } = createRequire(import.meta.url);
  const loadJs = extensions[".js"];
  extensions[".js"] = (loading, path) => {
    if (isPipeFile(path) && !process.features.require_module) throw cannotRequire(path);
    const compiled = isCandidate(path) ? compileNow(path) : undefined;
    if (compiled) {
      const module = /** @type {Module} */ (loading);
      const run = module._compile;
      module._compile = (_code, name, format) => {
        module._compile = run;
        // Left to guess, Node takes a file without `import` or `export` for a sloppy script.
        return module._compile(toSource(compiled), name, isPipeFile(path) ? "module" : format);
      };
    }
    return loadJs(loading, path);
  };
}

/** @param {string} path */
function cannotRequire(path) {
  const message = `${path} is a module, which this Node cannot \`require\`. Use \`import\`.`;
  return Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}
