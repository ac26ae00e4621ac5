// What the loader does with one file.
import { isUtf8 } from "node:buffer";
import { isAbsolute } from "node:path";
import { compile } from "./compile.js";
import { commandFor, compilerFor } from "./compiler.js";
import { decode, isPipeFile, isTypeScript, looksLikePipe } from "./files.js";

/** @typedef {import("webpack").LoaderContext<import("./compiler.js").Options>} Loader */

/**
 * @param {Loader} loader @param {Buffer} bytes
 * @returns {Promise<{ code: string, map?: any } | undefined>} Nothing for a file that stays as it is.
 */
export async function load(loader, bytes) {
  // An asset, such as the target of `new URL`, is the file as it is written.
  if (loader._module?.type?.startsWith("asset")) return undefined;
  const path = loader.resourcePath;
  const options = loader.getOptions();
  const source = decode(bytes);
  // A later loader removes types with the project's settings, and so does Turbopack.
  const keepTypes = !isPipeFile(path) && (loader.loaderIndex > 0 || isTurbopack(loader));
  if (looksLikePipe(path, source) || (isTypeScript(path) && !keepTypes))
    await watchConfiguration(loader);

  const text = isUtf8(bytes) && !bytes.includes(0) ? source : undefined;
  const compiled = await compile(path, options, text, { keepTypes, keepModules: true });
  if (!compiled) return undefined;
  for (const warning of compiled.warnings)
    loader.emitWarning(Object.assign(new Error(warning), { stack: "" }));
  // Without an import or an export, the bundler would take a module for a sloppy script.
  const needsMark = isPipeFile(path) && !/^(import|export)\s/m.test(compiled.code);
  return {
    code: needsMark ? `${compiled.code}\nexport {};\n` : compiled.code,
    map: compiled.map ? { ...compiled.map, sources: [path] } : undefined,
  };
}

/** @param {Loader} loader */
const isTurbopack = (loader) => !loader._compiler?.hooks;

/**
 * Has the bundler build the file again, and distrust its cache, when its output could change.
 * @param {Loader} loader
 */
async function watchConfiguration(loader) {
  const options = loader.getOptions();
  const wishes = { listConfiguration: true };
  const { configuration } = await compilerFor(options).transform(loader.resourcePath, "", wishes);
  for (const file of configuration?.present ?? []) loader.addDependency(file);
  if (isTurbopack(loader)) return;
  for (const file of configuration?.absent ?? []) loader.addMissingDependency(file);
  const { command } = commandFor(options);
  if (isAbsolute(command)) loader.addDependency(command);
}
