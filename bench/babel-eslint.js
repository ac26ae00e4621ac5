// ESLint as a user of Babel's pipelines sets it up.

import parser from "@babel/eslint-parser";
import js from "@eslint/js";

const plugins = [["@babel/plugin-proposal-pipeline-operator", { proposal: "hack", topicToken: "#" }]];

export default [
  js.configs.recommended,
  { languageOptions: { parser, parserOptions: { requireConfigFile: false, babelOptions: { plugins } } } },
];
