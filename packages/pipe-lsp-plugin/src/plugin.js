// What the plugins of all bundlers share.
import { isUtf8 } from "node:buffer";
import { extname, isAbsolute } from "node:path";
import { createUnplugin } from "unplugin";
import { compile } from "./compile.js";
import { decode, isCandidate, isPipeFile, looksLikePipe, readIfPresent } from "./files.js";

/** @typedef {import("./compiler.js").Options} Options */

/** @param {string} id */
export const pathOf = (id) => id.replace(/\?.*$/s, "");

/**
 * With these queries, Vite has already replaced the file by a string or a wrapper.
 * @param {string} id
 */
export const isSource = (id) =>
  isAbsolute(id) && isCandidate(pathOf(id)) && !/[?&](raw|url|worker|sharedworker)(&|$)/.test(id);

/**
 * esbuild asks a plugin which loader its output needs. A project may have chosen JSX for `.js`.
 * @returns {import("unplugin").UnpluginOptions["esbuild"]}
 */
function esbuildHooks() {
  /** @type {Record<string, import("esbuild").Loader>} */
  let chosen = {};
  return {
    config(build) {
      chosen = build.loader ?? {};
    },
    loader: (_code, id) =>
      chosen[extname(id)] ?? (isPipeFile(id) || /\.jsx$/i.test(id) ? "jsx" : "js"),
  };
}

/** @type {import("unplugin").UnpluginFactory<Options | undefined, false>} */
const factory = (options = {}) => ({
  name: "pipe",
  enforce: "pre",
  transformInclude: isSource,
  async transform(text, id) {
    const path = pathOf(id);
    // Bundlers read everything as UTF-8. Where that went wrong, the compiler reads the bytes.
    const misread = text.includes("\uFFFD") || text.includes("\0");
    const compiled =
      (misread && (await compile(path, options))) || (await compile(path, options, text));
    if (!compiled) return undefined;
    for (const warning of compiled.warnings) this.warn(warning);
    // Bundlers take sources for paths, not URLs.
    return { code: compiled.code, map: compiled.map && { ...compiled.map, sources: [path] } };
  },
  esbuild: esbuildHooks(),
});

export const plugin = createUnplugin(factory);

/**
 * A `load` hook for Rolldown, which refuses a file that is not UTF-8 before any transform.
 * @this {{ addWatchFile(path: string): void }}
 * @param {string} id
 */
export async function loadOtherEncodings(id) {
  const path = pathOf(id);
  const bytes = isSource(id) ? await readIfPresent(path) : undefined;
  if (!bytes || isUtf8(bytes)) return undefined;
  const text = decode(bytes);
  if (!looksLikePipe(path, text)) return undefined;
  this.addWatchFile(path);
  return text;
}
