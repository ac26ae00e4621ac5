// Vite finds JSX and types by a file's extension, so those of our own files are handed to it here.
import * as vite from "vite";
import { isPipeFile, isTypeScript } from "./files.js";
import { isSource, pathOf } from "./plugin.js";

/** @returns {vite.Plugin} */
export function jsxPlugin() {
  /** @type {vite.ResolvedConfig} */
  let config;
  return {
    name: "pipe:jsx",
    enforce: "pre",
    configResolved(resolved) {
      config = resolved;
    },
    async transform(text, id) {
      const path = pathOf(id);
      if (!isSource(id) || !isPipeFile(path)) return undefined;
      const lang = isTypeScript(path) ? "tsx" : "jsx";
      if (lang === "jsx" && !/<\/|\/>/.test(text)) return undefined;
      // By this name, the file gets the `tsconfig.json` of its TypeScript neighbours.
      const name = lang === "tsx" ? path.replace(/tpipe$/i, lang) : path;
      if ("rolldownVersion" in vite) {
        const { jsx, jsxInject, typescript, decorator, assumptions } = config.oxc || {};
        // Fast refresh needs a wrapper that React's plugin adds only to the extensions it knows.
        const settings = typeof jsx === "object" ? { ...jsx, refresh: false } : jsx;
        const forTypes = lang === "tsx" ? { typescript, decorator, assumptions } : {};
        const output = await vite.transformWithOxc(text, name, { lang, jsx: settings, ...forTypes });
        return inject(output, path, jsxInject);
      }
      const { jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource, jsxInject, tsconfigRaw } =
        config.esbuild || {};
      const settings = { jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource, tsconfigRaw };
      const { transformWithEsbuild } = /** @type {typeof import("vite")} */ (vite);
      const output = await transformWithEsbuild(text, name, { loader: lang, ...settings });
      return inject(output, path, jsxInject);
    },
  };
}

/**
 * Imports are hoisted, and at the end they leave the source map right.
 * @param {{ code: string, map?: object }} output @param {string} path @param {string} [imports]
 */
const inject = ({ code, map }, path, imports = "") => ({
  code: `${code}\n${imports}`,
  map: JSON.stringify({ ...map, sources: [path] }),
});
