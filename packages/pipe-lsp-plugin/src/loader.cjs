// A loader for webpack, Rspack and Turbopack. CommonJS, because they require it.
const loading = import("./webpack-loader.js");

/** @type {import("webpack").RawLoaderDefinitionFunction<import("./compiler.js").Options>} */
module.exports = function pipeLoader(bytes, map, meta) {
  const done = this.async();
  loading
    .then(({ load }) => load(this, bytes))
    .then(
      (output) => (output ? done(null, output.code, output.map) : done(null, bytes, map, meta)),
      // The mistake is the user's, so the bundler need not say where we noticed it.
      (error) => done(Object.assign(error, { hideStack: true })),
    );
};

// A bundler reads text as UTF-8, and a source may be UTF-16.
/** @type {{ raw?: boolean }} */ (module.exports).raw = true;
