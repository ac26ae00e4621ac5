// TypeScript's imports name a source by its output. CommonJS, because Jest and webpack require it.
/** @type {Record<string, string[]>} */
module.exports = {
  ".js": [".ts", ".tsx"],
  ".jsx": [".tsx", ".ts"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};
