// Reads a file with espree or with typescript-eslint's parser, and with Pipe's syntax.
import { createRequire } from "node:module";
import { parseTree } from "../estree.js";
import { isTypeScript } from "../files.js";
import { adapt } from "./adapt.js";
import { fromEslint, typescriptEslint, typescriptPlugin } from "./host.js";
import { reshape, VISITOR_KEYS } from "./reshape.js";
import { analyzeScopes } from "./scopes.js";

/**
 * @typedef {Record<string, any>} ParserOptions
 * @typedef {import("../estree.js").Node} Node
 * @typedef {object} Services What rules find in `parserServices.pipe`, if a file has Pipe's syntax.
 * @property {import("../estree.js").Diagnostic[]} diagnostics
 * @property {Node[]} added
 * @property {import("../compiler.js").Options} options
 * @property {string} path
 * @typedef {{ parse(text: string, isStandIn: boolean): { ast: Node } & Node,
 *   analyze(ast: Node, keys: object): any }} Reader
 */

const { version } = createRequire(import.meta.url)("../../package.json");
let isTypescriptAdapted = false;

/** @param {ParserOptions} options @returns {Reader} */
function javascriptReader(options) {
  const espree = fromEslint("espree");
  const { ecmaVersion = "latest", sourceType = "module" } = options;
  const ecmaFeatures = { jsx: true, ...options.ecmaFeatures };
  if (sourceType === "module") ecmaFeatures.globalReturn = false;
  return {
    parse: (text) => ({
      ast: espree.parse(text, { ...options, ecmaVersion, sourceType, ecmaFeatures }),
      visitorKeys: espree.VisitorKeys,
    }),
    analyze: (ast, childVisitorKeys) =>
      fromEslint("eslint-scope").analyze(ast, {
        ignoreEval: true,
        nodejsScope: ecmaFeatures.globalReturn,
        impliedStrict: ecmaFeatures.impliedStrict,
        jsx: ecmaFeatures.jsx,
        ecmaVersion: ecmaVersion === "latest" ? espree.latestEcmaVersion : ecmaVersion,
        sourceType,
        childVisitorKeys,
      }),
  };
}

/** @param {string} path @param {ParserOptions} options @returns {Reader} */
function typescriptReader(path, options) {
  const { parser, analyze } = typescriptEslint(path);
  const { jsxPragma, jsxFragmentName, lib } = options;
  const ecmaFeatures = { jsx: true, ...options.ecmaFeatures };
  // The types of a stand-in would be wrong, and no project of TypeScript's holds a `.tpipe` file.
  const untyped = { project: false, projectService: false, programs: null };
  return {
    parse: (text, isStandIn) =>
      parser.parseForESLint(text, {
        ...options,
        ecmaFeatures,
        ...((isStandIn || /\.t?pipe$/i.test(path)) && untyped),
      }),
    analyze: (ast, childVisitorKeys) =>
      analyze(ast, {
        globalReturn: ecmaFeatures.globalReturn,
        sourceType: ast.sourceType,
        jsxPragma,
        jsxFragmentName,
        lib,
        childVisitorKeys,
      }),
  };
}

/** @param {string} text @param {ParserOptions} options @param {boolean} prefersTypescript */
function parse(text, options, prefersTypescript) {
  const path = options.filePath ?? "text.js";
  const wantsTypes = options.project || options.projectService || options.programs;
  const reader =
    prefersTypescript || wantsTypes || isTypeScript(path)
      ? typescriptReader(path, options)
      : javascriptReader(options);
  /** @type {Node} */
  let result = {};
  const read = (/** @type {string} */ code, /** @type {boolean} */ isStandIn) =>
    (result = reader.parse(code, isStandIn)).ast;
  const { ast, diagnostics, marks, added } = parseTree(path, text, read, options.pipe);
  if (marks.length === 0 && !/\.t?pipe$/i.test(path)) return result;

  // By now the whole configuration is loaded.
  if (!isTypescriptAdapted) adapt(typescriptPlugin() ?? {});
  isTypescriptAdapted = true;
  /** @type {Services} */
  const pipe = { diagnostics, added, path, options: options.pipe ?? {} };
  const services = { ...result.services, pipe };
  if (marks.length === 0) return { ...result, services };
  const visitorKeys = { ...result.visitorKeys, ...VISITOR_KEYS };
  const scopeManager = analyzeScopes(reshape(added), visitorKeys, (keys) => reader.analyze(ast, keys));
  return { ast, services, visitorKeys, scopeManager };
}

/** @param {boolean} prefersTypescript */
const parserThat = (prefersTypescript) => ({
  meta: { name: "pipe-lsp-plugin/eslint", version },
  parseForESLint: (/** @type {string} */ text, /** @type {ParserOptions} */ options = {}) =>
    parse(text, options, prefersTypescript),
});

export const parser = parserThat(false);
const overTypescript = parserThat(true);

const javascript = fromEslint("./api.js").ESLint.defaultConfig[0].plugins["@"].languages.js;

/** ESLint's own JavaScript, but a later configuration that sets TypeScript's parser keeps ours. */
export const language = {
  ...javascript,
  /** @param {object} file @param {{ languageOptions: Record<string, any> }} context */
  parse(file, context) {
    const { languageOptions } = context;
    const isReplaced = languageOptions.parser.meta?.name === "typescript-eslint/parser";
    const options = isReplaced ? { ...languageOptions, parser: overTypescript } : languageOptions;
    return javascript.parse(file, { ...context, languageOptions: options });
  },
};
