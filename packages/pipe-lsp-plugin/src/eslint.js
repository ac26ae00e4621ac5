// The plugin for ESLint 9 and 10.
import { createRequire } from "node:module";
import { adapt, adaptCoreRules } from "./eslint/adapt.js";
import { diagnostics } from "./eslint/diagnostics.js";
import { language, parser } from "./eslint/parser.js";

const { name, version } = createRequire(import.meta.url)("../package.json");

adaptCoreRules();

const plugin = {
  meta: { name, version, namespace: "pipe" },
  parser,
  rules: { diagnostics },
  adapt,
  configs: { recommended: {} },
};

// A rule that is only for `js/js` accepts a language from a plugin with this namespace.
const languagePlugin = { meta: { name, version, namespace: "js" }, languages: { js: language } };

plugin.configs.recommended = {
  name: "pipe/recommended",
  files: ["**/*.{pipe,tpipe,js,jsx,mjs,cjs,ts,tsx,mts,cts}"],
  plugins: { pipe: plugin, "pipe-language": languagePlugin },
  language: "pipe-language/js",
  languageOptions: { parser, parserOptions: { ecmaFeatures: { jsx: true } } },
  rules: { "pipe/diagnostics": "error" },
};

export { plugin as default, plugin as "module.exports" };
