// The packages of the ESLint and the typescript-eslint that the project uses.
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

const require = createRequire(import.meta.url);

/** @param {string} ending @returns {string | undefined} The path of a module that is loaded. */
const loaded = (ending) => Object.keys(require.cache).find((it) => it.endsWith(ending));

// A workspace may hold several copies, and only the one that runs is of use.
const linter = loaded(join("lib", "linter", "linter.js"));
const api = linter ? join(linter, "../../api.js") : require.resolve("eslint");

/** Loads a module as ESLint itself would. */
export const fromEslint = createRequire(api);

/** @type {{ parser: any, analyze: Function } | undefined} */
let typescript;

/** @param {string} path The file that needs it. */
export function typescriptEslint(path) {
  if (typescript) return typescript;
  const entry =
    loaded(join("@typescript-eslint", "parser", "dist", "index.js")) ??
    [resolve(path), import.meta.url].map(findTypescriptParser).find(Boolean);
  if (!entry) {
    throw new Error("Linting TypeScript needs its parser: `npm install -D typescript-eslint`.");
  }
  const { analyze } = createRequire(entry)("@typescript-eslint/scope-manager");
  return (typescript = { parser: require(entry), analyze });
}

/** Its rules, if the configuration has loaded them. */
export function typescriptPlugin() {
  const entry = loaded(join("@typescript-eslint", "eslint-plugin", "dist", "raw-plugin.js"));
  return entry && require(entry).plugin;
}

/** @param {string} from */
function findTypescriptParser(from) {
  const find = (/** @type {string} */ base, /** @type {string} */ name) => {
    try {
      return createRequire(base).resolve(name);
    } catch {
      return undefined;
    }
  };
  return find(find(from, "typescript-eslint") ?? from, "@typescript-eslint/parser");
}
