// What the plugins of all bundlers share.
import { isUtf8 } from "node:buffer";
import { extname, isAbsolute } from "node:path";
import process from "node:process";
import { createUnplugin } from "unplugin";
import { compile } from "./compile.js";
import {
  decode,
  isCandidate,
  isTypeScript,
  languageOf,
  looksLikePipe,
  readIfPresent,
} from "./files.js";
import { watchers } from "./watchers.js";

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
    loader: (_code, id) => chosen[extname(id)] ?? languageOf(id),
  };
}

/**
 * Bundlers take sources for paths, not URLs.
 * @param {import("./compile.js").Compiled | undefined} compiled @param {string} path
 */
export const forBundler = (compiled, path) =>
  compiled && { code: compiled.code, map: compiled.map && { ...compiled.map, sources: [path] } };

/**
 * A bundler that removes types does so with the project's own settings.
 * @param {string} bundler @param {string} path
 */
const removesTypes = (bundler, path) =>
  bundler === "esbuild" || (bundler === "vite" && /\.(tpipe|tsx|m?ts)$/i.test(path));

/** @type {import("unplugin").UnpluginFactory<Options | undefined, false>} */
const factory = (options = {}, { framework }) => {
  /** @type {import("./compiler.js").Wishes} Never for a build, whose output runs elsewhere. */
  let watched = {};
  return {
    vite: {
      configResolved({ command }) {
        if (command === "serve" && process.env.VITEST) watched = watchers();
      },
    },
    name: "pipe",
    enforce: "pre",
    transformInclude: isSource,
    async transform(text, id) {
      const path = pathOf(id);
      // Bundlers read everything as UTF-8. Where that went wrong, the compiler reads the bytes.
      const misread = text.includes("\uFFFD") || text.includes("\0");
      /** @param {boolean} keepTypes */
      const lower = async (keepTypes) => {
        const wishes = { keepTypes, keepModules: true, ...watched };
        const fromBytes = misread && (await compile(path, options, undefined, wishes));
        return fromBytes || compile(path, options, text, wishes);
      };
      // With its types kept, a file without Pipe syntax gives nothing.
      let compiled = await lower(true);
      if (compiled && isTypeScript(path) && !removesTypes(framework, path))
        compiled = await lower(false);
      for (const warning of compiled?.warnings ?? []) this.warn(warning);
      return forBundler(compiled, path);
    },
    esbuild: esbuildHooks(),
  };
};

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
