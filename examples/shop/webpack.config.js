import pipe from "pipe-lsp-plugin/webpack";

export default {
  mode: "production",
  target: "node",
  entry: "./src/main.ts",
  output: { filename: "main.cjs", module: false },
  devtool: "source-map",
  plugins: [pipe()],
};
