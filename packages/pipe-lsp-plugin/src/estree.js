// One ESTree for Prettier and ESLint, with the positions of the user's text.
//
// The binary marks where a text departs from JavaScript. Each mark is swapped for plain code, the
// tool's own parser reads that stand-in, and the stand-ins in its tree become these nodes:
//
//   PipelineExpression    head, stages
//   PipelineStage         expression (null for a bare `await`), capture, style, parts
//   ConditionalStage      consequent, test, alternate
//   TopicReference        name; `$$` stays an Identifier, with `topic: true`
//   DefDeclaration        id, async, typeParameters, params, returnType, stages
//   DefParameter          pattern, optional, annotation, default
//   DefType               text, with any comments inside it
//   CompositeDeclaration  id, params, body
//   CompositeParameter    kind, declaredType, id, default
//   ArgumentPlaceholder, and UnaryExpression with the operator `throw`
//
// A stage's range includes its parentheses and its capture. Its `parts` are the styles of a
// fan-out's items or a conditional's branches. `f as T` has the style of `f`. A `#` comment has
// `hash: true`. A name has `attribute: "argument"` where a composite takes it as a property name,
// and `attribute: "use"` where an `attribute` parameter names a property.
import { outlineOf } from "./estree/outline.js";
import { Positions } from "./estree/positions.js";
import { restore } from "./estree/restore.js";
import { standInFor } from "./estree/stand-in.js";
import { looksLikePipe } from "./files.js";

/**
 * @typedef {import("./estree/outline.js").Diagnostic} Diagnostic
 * @typedef {import("./estree/outline.js").Mark} Mark
 * @typedef {import("./estree/nodes.js").Node} Node
 */

/** The children of Pipe's nodes, in source order. */
export const VISITOR_KEYS = {
  PipelineExpression: ["head", "stages"],
  PipelineStage: ["expression", "capture"],
  ConditionalStage: ["consequent", "test", "alternate"],
  TopicReference: [],
  ArgumentPlaceholder: [],
  DefDeclaration: ["id", "typeParameters", "params", "returnType", "stages"],
  DefParameter: ["pattern", "annotation", "default"],
  DefType: [],
  CompositeDeclaration: ["id", "params", "body"],
  CompositeParameter: ["id", "default"],
};

const UNREADABLE = ["syntax", "unsupported-syntax", "limit-exceeded"];

/**
 * Throws a SyntaxError with `loc.start`, `lineNumber` and `column` (all from 1) for a text that has
 * no tree. Any other mistake, such as `topic-missing`, is only among the diagnostics.
 * @param {string} path It decides the language and the dialect.
 * @param {string} text
 * @param {(text: string, isStandIn: boolean) => Node} parse The tool's parser. It gives a Program or
 *   a File with `comments`, and with `tokens` if the tool needs them.
 * @param {import("./compiler.js").Options} [options]
 * @returns {{ ast: Node, diagnostics: Diagnostic[], marks: Mark[], added: Node[] }} Without marks,
 *   `ast` is just what `parse` gave for `text`. `added` has Pipe's nodes, each after those inside it.
 */
export function parseTree(path, text, parse, options = {}) {
  return plainTree(text, parse) ?? treeOf(path, text, parse, outlineOf(path, text, options));
}

/** @param {string} text @param {(text: string, isStandIn: boolean) => Node} parse */
const unmarked = (text, parse) => ({ ast: parse(text, false), diagnostics: [], marks: [], added: [] });

/**
 * The first half of `parseTree`: nothing for a text that needs the compiler.
 * @param {string} text @param {(text: string, isStandIn: boolean) => Node} parse
 */
export function plainTree(text, parse) {
  try {
    return text.includes("|>") ? undefined : unmarked(text, parse);
  } catch {
    // It may have a `def`, a composite or a `throw` expression.
    return undefined;
  }
}

/**
 * The second half, for a tool that can await the compiler.
 * @param {string} path @param {string} text @param {(text: string, isStandIn: boolean) => Node} parse
 * @param {import("./estree/outline.js").Outline} outline
 * @param {boolean} [needsLines] Whether the tool reads `loc`.
 * @returns {ReturnType<typeof parseTree>}
 */
export function treeOf(path, text, parse, { marks, diagnostics }, needsLines = true) {
  const errors = diagnostics.filter((it) => it.severity === "error");
  const fatal = errors.find((it) => UNREADABLE.includes(it.code));
  if (!marks?.length) {
    try {
      return unmarked(text, parse);
    } catch (error) {
      const ours = looksLikePipe(path, text) && (fatal ?? errors[0]);
      throw ours ? mistake(text, ours) : error;
    }
  }
  if (fatal) throw mistake(text, fatal);

  const standIn = standInFor(text, marks);
  const positions = new Positions(text, standIn, needsLines);
  let ast;
  try {
    ast = parse(standIn.text, true);
  } catch (error) {
    throw errors.length > 0 ? mistake(text, errors[0]) : moved(error, standIn.text, positions);
  }
  return { ast, diagnostics, marks, added: restore(ast, text, standIn, positions) };
}

/** @param {string} text @param {Diagnostic} diagnostic */
export function mistake(text, { message, code, range }) {
  return syntaxError(`${message} [${code}]`, new Positions(text).at(range[0]));
}

/**
 * What the tool's parser refuses and ours accepts, such as syntax that is newer than the tool.
 * @param {any} error @param {string} standIn @param {Positions} positions
 */
function moved(error, standIn, positions) {
  const { line, column } = error?.loc?.start ?? {};
  const offset = error?.index ?? (line && new Positions(standIn).lineStarts[line - 1] + column - 1);
  if (!Number.isInteger(offset)) return error;
  const message = error.message.replace(/ \(\d+:\d+\)$/, "");
  return syntaxError(message, positions.at(positions.start(offset)));
}

/** @param {string} message @param {{ line: number, column: number }} place */
function syntaxError(message, { line, column }) {
  const start = { line, column: column + 1 };
  return Object.assign(new SyntaxError(message), {
    loc: { start },
    lineNumber: line,
    column: start.column,
  });
}
