// Prettier's Babel parser reads `hack` with `%` by itself. Such a text needs no stand-in, and can
// be parsed while the compiler checks it.
import { isLink } from "./nodes.js";

/** @typedef {import("./nodes.js").Node} Node */

const KNOWN_TO_BABEL = new Set(["stages", "separator", "end", "topic", "throw"]);

/**
 * Nothing where the text shows no such topic, or Babel refuses it.
 * @param {string} text @param {(text: string) => Node} parse
 */
export function guessTree(text, parse) {
  try {
    return /[([ ]%[.,)\]]/.test(text) ? parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** @param {import("../estree.js").Mark[]} marks @param {string} text */
export const isPercentHack = (marks, text) =>
  marks.every(([role]) => KNOWN_TO_BABEL.has(role)) &&
  marks.some(([role, start]) => role === "topic" && text[start] === "%");

/** @param {Node} node */
export function withRange(node) {
  node.range ??= [node.start, node.end];
  return node;
}

/** @param {Node} operand @param {string} style */
function stageOf(operand, style) {
  const [start, end] = withRange(operand).range;
  const expression = isLink(operand) ? pipelineOf(operand) : operand;
  return { expression, style, range: [operand.extra?.parenthesized ? start - 1 : start, end] };
}

/** The node that a stand-in would have given for Babel's chain of `|>`. @param {Node} link @returns {Node} */
export function pipelineOf(link) {
  const stages = [];
  let rest = link.right;
  for (; isLink(rest) && !rest.extra?.parenthesized; rest = rest.right) {
    stages.push(stageOf(rest.left, "topical"));
  }
  stages.push(stageOf(rest, "topical"));
  const { range, extra } = withRange(link);
  return { type: "PipelineExpression", range, extra, head: stageOf(link.left, "head"), stages };
}
