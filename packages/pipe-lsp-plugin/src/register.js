// The entry of `node --import pipe-lsp-plugin/register`.
import { Module } from "node:module";
import process from "node:process";
import { URL } from "node:url";
import { MessageChannel } from "node:worker_threads";
import { compileThrough } from "./blocking.js";
import { importedPath, toLoaded } from "./loading.js";
import { installRecorder } from "./recorder.js";
import { hookRequire } from "./require-hook.js";
import { otherUrl } from "./resolving.js";
import { startThread } from "./threads.js";

/**
 * By major version, the first release whose `registerHooks` leaves CommonJS alone. Before it, any
 * `load` hook takes `require.cache` and `require.extensions` from every imported package.
 * @type {Record<number, number[]>}
 */
const SOUND_SINCE = { 22: [22, 3], 24: [11, 1], 25: [1, 0] };

function hasSoundHooks() {
  const [major, minor, patch] = process.versions.node.split(".").map(Number);
  const since = SOUND_SINCE[major];
  return since ? (minor - since[0] || patch - since[1]) >= 0 : major > 25;
}

process.setSourceMapsEnabled(true);
installRecorder();

// One thread owns the compiler, so that `import` and `require` share one process.
/** @type {import("./blocking.js").CompileNow} */
let compileNow;
if (hasSoundHooks()) {
  compileNow = compileThrough(startThread(new URL("compiler-thread.js", import.meta.url)));
  /** @type {import("node:module").LoadHook} */
  const load = (url, context, nextLoad) => {
    const path = importedPath(url, context);
    const compiled = path && compileNow(path);
    return compiled ? toLoaded(path, compiled, context) : nextLoad(url, context);
  };
  /** @type {import("node:module").ResolveHook} */
  const resolve = (specifier, context, nextResolve) => {
    try {
      return nextResolve(specifier, context);
    } catch (error) {
      return nextResolve(otherUrl(error, specifier, context.parentURL), context);
    }
  };
  /** @type {any} */ (Module).registerHooks({ resolve, load });
} else {
  const { port1, port2 } = new MessageChannel();
  compileNow = compileThrough(port1);
  Module.register("./import-hooks.js", import.meta.url, { data: port2, transferList: [port2] });
}
hookRequire(compileNow);
