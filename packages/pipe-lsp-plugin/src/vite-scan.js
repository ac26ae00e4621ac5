// Vite's dependency scan parses the project without its plugins, so it gets one of its own.
import * as vite from "vite";
import { compile } from "./compile.js";
import { isTypeScript, languageOf } from "./files.js";
import { isSource, pathOf } from "./plugin.js";
import { importsOf, isComponent } from "./vite-components.js";

// The scan compares extensions by exact case.
const extensions = [..."pipe"].reduce(
  (starts, letter) => starts.flatMap((start) => [start + letter, start + letter.toUpperCase()]),
  [".", ".t", ".T"],
);

/** @param {string} id */
const scannedAs = (id) => (isTypeScript(pathOf(id)) ? languageOf(pathOf(id)) : "jsx");

/**
 * @param {import("./compiler.js").Options} options
 * @returns {vite.Plugin}
 */
export function scanPlugin(options) {
  const name = "pipe:scan";
  /** @param {string} id */
  const codeOf = async (id) =>
    isSource(id)
      ? (await compile(pathOf(id), options, undefined, { keepTypes: true }))?.code
      : undefined;

  /** @type {vite.Rolldown.Plugin} */
  const forRolldown = {
    name,
    async load(id) {
      const imports = isComponent(id) && (await importsOf(pathOf(id), options));
      if (imports) return { code: imports, moduleType: "js" };
      const code = await codeOf(id);
      return code === undefined ? undefined : { code, moduleType: scannedAs(id) };
    },
  };
  /** @type {import("esbuild").Plugin} */
  const forEsbuild = {
    name,
    setup(build) {
      build.onLoad({ filter: /\.(vue|svelte)$/ }, async ({ path }) => {
        const contents = isComponent(path) ? await importsOf(path, options) : undefined;
        return contents === undefined ? undefined : { contents, loader: "js" };
      });
      build.onLoad({ filter: /./, namespace: "file" }, async ({ path }) => {
        const contents = await codeOf(path);
        return contents === undefined ? undefined : { contents, loader: scannedAs(path) };
      });
    },
  };
  const bundler =
    "rolldownVersion" in vite
      ? { rolldownOptions: { plugins: [forRolldown] } }
      : { esbuildOptions: { plugins: [forEsbuild] } };
  return { name, config: () => ({ optimizeDeps: { extensions, ...bundler } }) };
}
