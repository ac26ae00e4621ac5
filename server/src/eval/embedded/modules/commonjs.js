// @ts-check
// `require`, `module` and their cache. The host finds and compiles the files.
/**
 * @typedef {object} Module
 * @property {string} id
 * @property {string} path
 * @property {unknown} exports
 * @property {string} filename
 * @property {boolean} loaded
 * @property {Module[]} children
 * @property {string[]} paths
 * @property {Module | null} [parent]
 * @property {Function} [require]
 * @typedef {(...names: unknown[]) => Function} Wrapped
 */
/**
 * @param {object} host
 * @param {(importer: string, specifier: string) => string} host.resolve Throws if it cannot be loaded.
 * @param {(importer: string, specifier: string) => string | undefined} host.locate
 * @param {(name: string) => {wrapped?: Wrapped, value?: unknown}} host.open
 * @param {(path: string) => string} host.folderOf
 */
({ resolve, locate, open, folderOf }) => {
  const { hasOwnProperty } = {};
  const cache = /** @type {Record<string, Module>} */ (
    /** @type {unknown} */ ({ __proto__: null })
  );
  /** @type {Module | undefined} */
  let main;

  /** @type {(filename: string, parent?: Module | null) => Module} */
  const create = (filename, parent) => ({
    id: filename,
    path: folderOf(filename),
    exports: {},
    filename,
    loaded: false,
    children: [],
    paths: [],
    parent,
  });

  /** @type {(name: string, module: Module, wrapped: Wrapped) => void} */
  function run(name, module, wrapped) {
    /** @param {string} specifier */
    const require = (specifier) => load(resolve(name, specifier), module);
    /** @param {string} specifier */
    require.resolve = (specifier) => locate(name, specifier) ?? resolve(name, specifier);
    require.main = main;
    require.cache = cache;
    module.require = require;
    const { exports, filename, path } = module;
    const body = wrapped(exports, require, module, filename, path);
    body.call(exports, exports, require, module, filename, path);
  }

  /** @type {(name: string, parent?: Module) => unknown} */
  function load(name, parent) {
    if (cache[name]) return cache[name].exports;
    const { wrapped, value } = open(name);
    const module = (cache[name] = create(name, parent));
    if (parent) parent.children[parent.children.length] = module;
    try {
      if (wrapped) run(name, module, wrapped);
      else module.exports = value;
      module.loaded = true;
    } finally {
      // A file that threw runs again when it is next required.
      if (!module.loaded) delete cache[name];
    }
    return module.exports;
  }

  /** @type {(name: string, path: string, wrapped: Wrapped) => void} */
  function runMain(name, path, wrapped) {
    main = cache[name] = { ...create(path, null), id: '.' };
    run(name, main, wrapped);
    main.loaded = true;
  }

  /** @type {(exports: Record<string, unknown>, name: string) => unknown} */
  function pick(exports, name) {
    try {
      return hasOwnProperty.call(exports, name) ? exports[name] : undefined;
    } catch {
      // As in Node, a getter that throws leaves its export undefined.
      return undefined;
    }
  }

  return { load, runMain, pick };
};
