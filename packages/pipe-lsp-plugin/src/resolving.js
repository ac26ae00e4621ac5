// Finds the file that TypeScript means by a path that names none, such as `b.ts` for `./b.js`.
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { URL, fileURLToPath, pathToFileURL } from "node:url";
import COMPILED_FROM from "./compiled-from.cjs";
import { isFile, isTypeScript } from "./files.js";

const IMPLIED = [".ts", ".tsx", ".js", ".jsx"];

/**
 * Nothing if the specifier is no path, or names a file as it is.
 * @param {string} specifier @param {string} importer
 */
export function otherFile(specifier, importer) {
  if (!/^\.\.?(\/|$)/.test(specifier) && !isAbsolute(specifier)) return undefined;
  const named = resolve(dirname(importer), specifier);
  const extension = extname(named);
  const stem = named.slice(0, named.length - extension.length);
  const names = (COMPILED_FROM[extension] ?? []).map((it) => stem + it);
  if (isTypeScript(importer))
    for (const base of [named, join(named, "index")]) names.push(...IMPLIED.map((it) => base + it));
  return names.length === 0 || isFile(named) ? undefined : names.find(isFile);
}

/**
 * The URL to try after Node has failed to resolve an import. Without one, it throws `error`.
 * @param {unknown} error @param {string} specifier @param {string} [parent]
 */
export function otherUrl(error, specifier, parent) {
  if (!parent?.startsWith("file:") || !/^(\.\.?(\/|$)|\/|file:)/.test(specifier)) throw error;
  const url = new URL(specifier, parent);
  const found = otherFile(fileURLToPath(url), fileURLToPath(parent));
  if (!found) throw error;
  return pathToFileURL(found).href + url.search + url.hash;
}
