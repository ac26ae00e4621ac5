import { loadOtherEncodings, pathOf, plugin } from "./plugin.js";
import { otherFile } from "./resolving.js";
import { componentPlugins } from "./vite-components.js";
import { jsxPlugin } from "./vite-jsx.js";
import { recordingPlugin } from "./vite-recording.js";
import { scanPlugin } from "./vite-scan.js";
import { scriptsPlugin } from "./vite-scripts.js";

/**
 * @param {import("./compiler.js").Options} [options]
 * @returns {import("vite").Plugin[]}
 */
export default function pipe(options = {}) {
  /** @returns {import("vite").Plugin[]} */
  const compiling = () => [
    { name: "pipe:encodings", apply: "build", load: loadOtherEncodings },
    plugin.vite(options),
    jsxPlugin(),
    // It is asked only for what Vite has not found.
    { name: "pipe:names", resolveId: (id, importer) => importer && otherFile(id, pathOf(importer)) },
  ];
  return [
    ...compiling(),
    ...componentPlugins(options),
    scanPlugin(options),
    scriptsPlugin(),
    recordingPlugin(),
    // Workers are bundled apart, without the project's plugins.
    { name: "pipe:workers", config: () => ({ worker: { plugins: compiling } }) },
  ];
}
