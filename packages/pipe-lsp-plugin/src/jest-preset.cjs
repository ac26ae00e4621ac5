// What Jest reads for `preset: "pipe-lsp-plugin"`.
const SOURCES = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx", "pipe", "tpipe"];
const ANY = `@(${SOURCES.join("|")})`;

module.exports = {
  transform: { [`\\.(${SOURCES.join("|")}|T?PIPE)$`]: require.resolve("./jest.js") },
  // A package's `.pipe` files are compiled, as everywhere else.
  transformIgnorePatterns: ["/node_modules/(?!.*\\.t?pipe$)", "\\.pnp\\.[^\\/]+$"],
  moduleFileExtensions: [...SOURCES, "json", "node"],
  testMatch: [`**/__tests__/**/*.${ANY}`, `**/?(*.)+(spec|test).${ANY}`],
  // It counts only where Jest runs with ES modules.
  extensionsToTreatAsEsm: [".pipe", ".tpipe", ".mts"],
  resolver: require.resolve("./jest-resolver.cjs"),
};
