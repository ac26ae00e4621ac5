// The plugin for webpack and Rspack. CommonJS, because most of their configurations are.
const COMPILED_FROM = require("./compiled-from.cjs");
const { PIPE_FILE, withPipeFiles } = require("./webpack-rules.cjs");

/** @typedef {import("./compiler.js").Options} Options */

/**
 * @param {Options} [options]
 * @returns {import("webpack").WebpackPluginInstance}
 */
module.exports = function pipe(options = {}) {
  return {
    apply({ options: { module, resolve } }) {
      // Loaders run from the last to the first.
      module.rules = [...withPipeFiles(module.rules), compiling(options)];
      const extensions = [...(resolve.extensions ?? ["..."]), ".pipe", ".tpipe", ".ts", ".tsx"];
      resolve.extensions = [...new Set(extensions)];
      const aliases = Object.entries(COMPILED_FROM).map(([it, sources]) => [it, [it, ...sources]]);
      resolve.extensionAlias = { ...Object.fromEntries(aliases), ...resolve.extensionAlias };
    },
  };
};

/** @param {Options} options @returns {import("webpack").RuleSetRule} */
const compiling = (options) => ({
  enforce: "pre",
  test: [PIPE_FILE, { and: [/\.([jt]sx|[cm]?[jt]s)$/i], not: /[\\/]node_modules[\\/]/ }],
  use: [{ loader: require.resolve("./loader.cjs"), options }],
});
