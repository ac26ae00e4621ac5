// Prettier's Babel parser reads `hack` with `%` by itself, and refuses what the compiler would. A
// text that it takes needs neither a stand-in nor the compiler.
import { childKeys, isLink } from "./nodes.js";

/** @typedef {import("./nodes.js").Node} Node */

const LIKELY_TOPIC = /(?<=[([ ])%[.,)\]]/g;
/** A text whose first few are all in strings or comments has most likely no such topic. */
const MOST_LOOKS = 8;

/**
 * Nothing where the text shows no such topic, or Babel refuses it.
 * @param {string} text @param {(text: string) => Node} parse
 */
export function percentTree(text, parse) {
  const offsets = Array.from(text.matchAll(LIKELY_TOPIC), (it) => it.index).slice(0, MOST_LOOKS);
  try {
    const tree = offsets.length > 0 ? parse(text) : undefined;
    return tree && offsets.some((it) => hasTopicAt(tree, it)) ? tree : undefined;
  } catch {
    return undefined;
  }
}

/** @param {Node} node @param {number} offset @returns {boolean} */
function hasTopicAt(node, offset) {
  const children = childKeys(node, new Set()).flatMap((/** @type {string} */ key) => node[key] ?? []);
  const inner = children.find(
    (/** @type {Node | null} */ it) => it && it.start <= offset && offset < it.end,
  );
  return inner ? hasTopicAt(inner, offset) : node.type === "TopicReference";
}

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
