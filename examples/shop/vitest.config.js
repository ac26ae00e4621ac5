import pipe from "pipe-lsp-plugin/vite";

export default {
  plugins: [pipe()],
  test: { globals: true, include: ["test/*.test.pipe"] },
};
