// Vite finds JSX by a file's extension, so that of a `.pipe` file is handed to it here.
import * as vite from "vite";
import { isPipeFile } from "./files.js";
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
      if (!isSource(id) || !isPipeFile(path) || !/<\/|\/>/.test(text)) return undefined;
      if ("rolldownVersion" in vite) {
        const { jsx, jsxInject } = config.oxc || {};
        // Fast refresh needs a wrapper that React's plugin adds only to the extensions it knows.
        const settings = typeof jsx === "object" ? { ...jsx, refresh: false } : jsx;
        return inject(
          await vite.transformWithOxc(text, path, { lang: "jsx", jsx: settings }),
          jsxInject,
        );
      }
      const { jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource, jsxInject } =
        config.esbuild || {};
      const settings = { jsx, jsxDev, jsxFactory, jsxFragment, jsxImportSource };
      const { transformWithEsbuild } = /** @type {typeof import("vite")} */ (vite);
      return inject(
        await transformWithEsbuild(text, path, { loader: "jsx", ...settings }),
        jsxInject,
      );
    },
  };
}

/**
 * Imports are hoisted, and at the end they leave the source map right.
 * @param {{ code: string, map?: object }} output @param {string} [imports]
 */
const inject = ({ code, map }, imports = "") => ({
  code: `${code}\n${imports}`,
  map: JSON.stringify(map),
});
