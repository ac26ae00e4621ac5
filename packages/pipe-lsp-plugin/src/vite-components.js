// Compiles the scripts of a Vue or Svelte file, before the framework's own plugin reads them.
import { isAbsolute } from "node:path";
import { compile } from "./compile.js";
import { pathOf } from "./plugin.js";
import { vuePlugins } from "./vite-vue.js";

/**
 * @typedef {import("./compiler.js").Options} Options
 * @typedef {{ source: string, code: string, map: string }} Component
 */

/**
 * The frameworks ask for the parts of a component by these queries, and Vite for its text.
 * @param {string} id
 */
export const isComponent = (id) =>
  isAbsolute(id) &&
  /\.(vue|svelte)$/i.test(pathOf(id)) &&
  !/[\\/]node_modules[\\/]/.test(id) &&
  !/[?&](vue|svelte|raw|url|worker|sharedworker)([&=]|$)/.test(id);

/**
 * @param {Options} options
 * @returns {import("vite").Plugin[]}
 */
export function componentPlugins(options) {
  /** @type {Map<string, Component>} The last version of each that has Pipe's syntax. */
  const compiled = new Map();

  /** @param {string} path @param {string} source @param {(warning: string) => void} [warn] */
  async function compileComponent(path, source, warn = () => {}) {
    const result = await compile(path, options, source);
    if (!result) return void compiled.delete(path);
    for (const warning of result.warnings) warn(warning);
    const { code } = result;
    const map = JSON.stringify({ ...result.map, sources: [path] });
    compiled.set(path, { source, code, map });
    return { code, map };
  }

  /** @type {import("vite").Plugin} */
  const scripts = {
    name: "pipe:components",
    enforce: "pre",
    transform: {
      // Svelte's preprocessors are `pre` too, and may stand before us in the list.
      order: "pre",
      async handler(text, id) {
        if (!isComponent(id)) return undefined;
        return compileComponent(pathOf(id), text, (warning) => this.warn(warning));
      },
    },
    // Vue's plugin parses the changed file by itself, to see which part has changed.
    handleHotUpdate: {
      order: "pre",
      handler(update) {
        if (!isComponent(update.file)) return;
        const { read } = update;
        update.read = async () => {
          const source = await read();
          return (await compileComponent(update.file, source))?.code ?? source;
        };
      },
    },
  };
  return [scripts, ...vuePlugins(compiled, options)];
}

/**
 * All that Vite's dependency scan needs of a component: its imports.
 * @param {string} path @param {Options} options
 */
export async function importsOf(path, options) {
  // A mistake is reported when the file is asked for.
  const code = await compile(path, options).then(
    (compiled) => compiled?.code,
    () => "",
  );
  if (code === undefined) return undefined;
  const imports =
    /(?:(?:^|[;>])[ \t]*(?:import|export)\b(?!\s+type\s)(?:[\w$\s{},*]+from)?|\bimport\s*\()\s*(["'][^"'\n]+["'])/gm;
  const lines = [...code.matchAll(imports)].map(([, specifier]) => `import ${specifier};\n`);
  return `${lines.join("")}export default {};`;
}
