// The hooks for `module.register`. They run on a thread of their own, which owns the compiler.
import { serve } from "./blocking.js";
import { compile } from "./compile.js";
import { importedPath, toLoaded } from "./loading.js";
import { otherUrl } from "./resolving.js";
import { watchers } from "./watchers.js";

/** @type {import("node:module").InitializeHook<import("node:worker_threads").MessagePort>} */
export function initialize(port) {
  serve(port);
  port.unref();
}

/** @type {import("node:module").ResolveHook} */
export async function resolve(specifier, context, nextResolve) {
  try {
    return await nextResolve(specifier, context);
  } catch (error) {
    return nextResolve(otherUrl(error, specifier, context.parentURL), context);
  }
}

/** @type {import("node:module").LoadHook} */
export async function load(url, context, nextLoad) {
  const path = importedPath(url, context);
  const compiled = path && (await compile(path, {}, undefined, watchers()));
  return compiled ? toLoaded(path, compiled, context) : nextLoad(url, context);
}
