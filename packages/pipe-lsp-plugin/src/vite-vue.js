// Vue's plugin also reads files from the disk, past every transform. This shows it compiled ones.
import { spawnSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { commandFor } from "./compiler.js";
import { isFile, looksLikePipe } from "./files.js";
import { pathOf } from "./plugin.js";

/**
 * @typedef {import("./compiler.js").Options} Options
 * @typedef {import("vite").Plugin} Plugin
 * @typedef {{ code: string, map?: string }} Block
 */

/**
 * @param {Map<string, import("./vite-components.js").Component>} compiled
 * @param {Options} options
 * @returns {Plugin[]}
 */
export function vuePlugins(compiled, options) {
  /** @type {Plugin | undefined} */
  let vue;
  /** @type {unknown} The one that Vue's plugin was given, for a build that starts again. */
  let compiler;
  /** @type {Map<string, Block>} By the module's id. */
  const blocks = new Map();

  // A script that is a module of its own comes with a map into the compiled component. So it is
  // loaded as the user's file and changed in two steps, whose maps the bundler joins.
  /** @type {Plugin} */
  const toCompiled = {
    name: "pipe:vue",
    enforce: "pre",
    configResolved({ plugins }) {
      vue = plugins.find((plugin) => plugin.name === "vite:vue");
    },
    buildStart: {
      // Some versions choose their compiler only now.
      order: "post",
      handler() {
        const settings = vue?.api?.options;
        if (!settings?.compiler || settings.compiler === compiler) return;
        compiler = settings.compiler = parsingCompiled(settings.compiler, compiled);
        settings.script = { ...settings.script, fs: settings.script?.fs ?? desugaring(options) };
      },
    },
    async load(id, how) {
      blocks.delete(id);
      const component = /\?vue&type=script(?!&src)/.test(id) && compiled.get(pathOf(id));
      const load = typeof vue?.load === "function" ? vue.load : vue?.load?.handler;
      const block = /** @type {Block | undefined} */ (
        component ? await load?.call(this, id, how) : undefined
      );
      if (!component || !block?.map) return undefined;
      blocks.set(id, block);
      return component.source;
    },
    transform: {
      order: "pre",
      handler(_source, id) {
        const component = blocks.has(id) ? compiled.get(pathOf(id)) : undefined;
        return component && { code: component.code, map: component.map };
      },
    },
  };
  /** @type {Plugin} */
  const toBlock = {
    name: "pipe:vue-script",
    enforce: "pre",
    transform: { order: "pre", handler: (_code, id) => blocks.get(id) },
  };
  return [toCompiled, toBlock];
}

/**
 * Without this the first edit of a template would look like one of the script, and lose the state.
 * @param {{ parse(source: string, options?: { filename?: string }): unknown }} compiler
 * @param {Map<string, import("./vite-components.js").Component>} compiled
 * @returns {typeof compiler}
 */
const parsingCompiled = (compiler, compiled) => ({
  ...compiler,
  parse(source, options) {
    const known = compiled.get(options?.filename ?? "");
    return compiler.parse(known?.source === source ? known.code : source, options);
  },
});

/**
 * The files in which Vue looks for the type that `defineProps<Props>()` names. It cannot await.
 * @param {Options} options
 */
const desugaring = (options) => ({
  fileExists: isFile,
  realpath: realpathSync,
  /** @param {string} path */
  readFile(path) {
    if (!isFile(path)) return undefined;
    const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
    if (/\.json$/i.test(path) || !looksLikePipe(path, text)) return text;
    const { command, flags } = commandFor(options);
    const { status, stdout } = spawnSync(command, ["desugar", ...flags, "--", path], {
      encoding: "utf8",
      maxBuffer: Infinity,
      windowsHide: true,
    });
    return status === 0 ? stdout : text;
  },
});
