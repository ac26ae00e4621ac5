// The tree that is printed: Prettier's own, with a few nodes of ours.
import * as estree from "prettier/plugins/estree";
import { VISITOR_KEYS } from "../estree.js";

/**
 * @typedef {{ type: string, range: [number, number], [field: string]: any }} Node
 * @typedef {import("prettier").AstPath<any>} Path
 * @typedef {import("prettier").Doc} Doc
 * @typedef {import("prettier").ParserOptions} Options
 * @typedef {(selector?: any, args?: unknown) => Doc} Print
 */

/** Prettier's printer for JavaScript and TypeScript, which its declarations leave out. */
export const standard = /** @type {any} */ (estree).printers.estree;

/** A capture is printed with its stage, so no comment can come between them. */
const OWN_KEYS = new Map(Object.entries({ ...VISITOR_KEYS, PipelineStage: ["expression"] }));

/** @param {Node} node */
export const isOwn = (node) => OWN_KEYS.has(node.type);

/** @param {Node} node @param {Set<string>} [skipped] @returns {string[]} */
export const childKeys = (node, skipped) =>
  OWN_KEYS.get(node.type) ?? standard.getVisitorKeys(node, skipped);

/** A stage with the rest of its pipeline, as Babel has it in `hack`. @param {Node} [node] */
export const isLink = (node) => node?.type === "BinaryExpression" && node.operator === "|>";

/** Prettier puts no parentheses around what stands in this node, so we decide. @param {Node} node */
export const isWrapper = (node) => node.type === "ParenthesizedExpression" && "shows" in node;

/** @param {Node} expression @param {boolean} shows @returns {Node} */
const wrap = (expression, shows) => ({
  type: "ParenthesizedExpression",
  range: expression.range,
  expression: isWrapper(expression) ? expression.expression : expression,
  shows,
});

/** @param {Node} node */
export const withParentheses = (node) => wrap(node, true);

/** @param {Node} node */
export const withoutParentheses = (node) => wrap(node, false);
