// Reads a file with one of Prettier's own parsers, through a stand-in where it has Pipe's syntax.
import { resolve } from "node:path";
import { compilerFor } from "../compiler.js";
import { mistake, plainTree, treeOf } from "../estree.js";
import { outlineIn } from "../estree/outline.js";
import { isPipeFile, isTypeScript, looksLikePipe } from "../files.js";
import { noteTemplates } from "./embedding.js";
import { Offsets } from "./offsets.js";
import { percentTree, withRange } from "./percent.js";
import { reshape } from "./reshape.js";

/**
 * @typedef {import("./nodes.js").Node} Node
 * @typedef {import("./nodes.js").Options} Options
 * @typedef {import("prettier").Parser} Parser
 */

export const FORMAT = "pipe-estree";

/** The roles of the marks around which the tree changes. */
const RESHAPED = new Set(["stages", "def", "composite"]);

/**
 * The path that tells the compiler the language and the dialect. Code inside Markdown or a
 * component takes the dialect of its folder.
 * @param {string | undefined} filepath @param {string} extension
 */
function pathFor(filepath, extension) {
  const path = resolve(filepath ?? "stdin");
  const isSource = isPipeFile(path) || /\.([jt]sx|[cm]?[jt]s)$/i.test(path);
  const fits =
    isTypeScript(path) === isTypeScript(extension) && (isPipeFile(path) || !isPipeFile(extension));
  return isSource && fits ? path : path + extension;
}

/**
 * @param {string} path @param {string} text @param {(text: string) => Node} read
 * @returns {Promise<{ ast: any, places?: Pick<import("./reshape.js").Source, "marked" | "isHack" | "isAmbiguous"> }>}
 *   No places for a text without Pipe's syntax.
 */
async function treeWithPlaces(path, text, read) {
  const mayBePercent = !isPipeFile(path) && !isTypeScript(path) && text.includes("|>");
  const percent = mayBePercent ? percentTree(text, read) : undefined;
  if (percent) {
    percent.comments.forEach(withRange);
    const marked = new Offsets(Array.from(text.matchAll(/\|>/g), (it) => it.index));
    return { ast: percent, places: { marked, isHack: true, isAmbiguous: false } };
  }
  const outline = async () =>
    outlineIn(await compilerFor({}).transform(path, text.toWellFormed(), { outline: true }));
  const { ast, diagnostics, marks } =
    plainTree(text, read) ?? treeOf(path, text, read, await outline(), false);
  if (marks.length === 0) return { ast };
  // Other files are no concern of a formatter.
  const error = diagnostics.find((it) => it.severity === "error" && it.code !== "composite-import");
  if (error) throw mistake(text, error);
  const places = {
    marked: new Offsets(marks.filter(([role]) => RESHAPED.has(role)).map(([, start]) => start)),
    isHack: marks.some(([role, start]) => role === "topic" && text[start] !== "#"),
    isAmbiguous: diagnostics.some((it) => it.code === "ambiguous-grouping"),
  };
  return { ast, places };
}

/** @param {string} text @param {Options} options @param {Parser} base @param {string} extension */
async function parse(text, options, base, extension) {
  const path = pathFor(options.filepath, extension);
  // Prettier tells a module, and JSX from a type assertion, by the extension.
  const own = isPipeFile(path)
    ? { ...options, filepath: path + (isTypeScript(path) ? ".tsx" : ".mjs") }
    : options;
  /** Before 3.6, the tokens hold the comments, which would be moved twice. @param {string} code */
  const read = (code) =>
    Object.assign(base.parse(code, own), code === text ? {} : { tokens: undefined });
  const { ast, places } = await treeWithPlaces(path, text, read);
  if (!places) return ast;
  ast.hasPipeSyntax = true;
  ast.ignoresNothing = !text.includes("prettier-ignore");
  noteTemplates(/** @type {Node} */ (ast), text);
  return reshape(/** @type {Node} */ (ast), { ...places, text, semi: options.semi });
}

/** Prettier shows a mistake's place only if the message ends with it. @param {any} error */
function withPlace(error) {
  if (error?.lineNumber) error.message += ` (${error.lineNumber}:${error.column})`;
  return error;
}

/**
 * The parser that would have this name without us, if another plugin gives it, as one that sorts
 * imports does.
 * @param {string} name @param {Options} options @returns {[Parser, Options] | undefined}
 */
function displaced(name, options) {
  const all = /** @type {import("prettier").Plugin[]} */ (options.plugins);
  const plugins = all.filter((it) => !it.printers?.[FORMAT]);
  const parser = plugins.findLast((it) => it.parsers?.[name])?.parsers?.[name];
  return parser?.astFormat === "estree" ? [parser, { ...options, plugins }] : undefined;
}

/**
 * @param {string} name That of Prettier's parser.
 * @param {() => Promise<{ parsers: Record<string, Parser> }>} load Its module, which is large.
 * @param {string} extension For code that is not a file of its own.
 * @returns {() => Promise<Parser>}
 */
export const parserFor = (name, load, extension) => async () => {
  const base = (await load()).parsers[name];
  /** @param {string} text @param {Options} options */
  const otherFor = (text, options) =>
    isPipeFile(extension) || looksLikePipe(options.filepath ?? "", text)
      ? undefined
      : displaced(name, options);
  return {
    ...base,
    astFormat: FORMAT,
    // Early releases of Prettier 3 do not await this.
    preprocess(text, options) {
      const [other, its] = otherFor(text, options) ?? [];
      return other?.preprocess && its ? other.preprocess(text, its) : text;
    },
    async parse(text, options) {
      // Prettier decides some things, such as the quotes of keys, by the parser's name.
      if (isPipeFile(extension)) options.parser = name;
      const [other, its] = otherFor(text, options) ?? [];
      if (other && its) return other.parse(text, its);
      try {
        return await parse(text, options, base, extension);
      } catch (error) {
        throw withPlace(error);
      }
    },
  };
};
