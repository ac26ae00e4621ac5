// Moves the tree of a stand-in, with its tokens and comments, back to the user's text.
import { Nodes } from "./nodes.js";

/**
 * @typedef {import("./nodes.js").Node} Node
 * @typedef {import("./positions.js").Positions} Positions
 * @typedef {import("./stand-in.js").Swap} Swap
 */

const NOT_CHILDREN = new Set(["loc", "range", "parent", "tokens", "comments", "extra", "errors"]);
const TYPE_TOKEN = /([\p{ID_Continue}$]+)|("(?:\\.|[^"])*"|'(?:\\.|[^'])*')|=>|\S/gu;

/** @param {Node} node @returns {[number, number]} */
const rangeOf = (node) => node.range ?? [node.start, node.end];

/**
 * @param {Node} ast @param {string} text
 * @param {import("./stand-in.js").StandIn} standIn @param {Positions} positions
 * @returns {Node[]} Pipe's nodes, each after those inside it.
 */
export function restore(ast, text, standIn, positions) {
  /** @type {Node[]} */
  const added = [];
  /** A parser may put one node in two places, as in `import { a }`. */
  const moved = new Set();

  /** @param {Node} node @returns {Swap | undefined} The swap that it began in. */
  function move(node) {
    const [from, to] = rangeOf(node);
    const start = positions.start(from);
    positions.place(node, start, Math.max(start, positions.end(to)));
    // Babel and Prettier keep these offsets too.
    if (node.extra?.parenStart) node.extra.parenStart = positions.start(node.extra.parenStart);
    if (node.__contentEnd) node.__contentEnd = positions.end(node.__contentEnd);
    return positions.swapAt(from);
  }

  /** @param {Node} node */
  function visit(node) {
    if (moved.has(node)) return;
    moved.add(node);
    const swap = move(node);
    for (const key in node) {
      const value = node[key];
      if (typeof value !== "object" || value === null || NOT_CHILDREN.has(key)) continue;
      if (typeof value.type === "string") visit(value);
      else if (Array.isArray(value)) for (const item of value) if (item?.type) visit(item);
    }
    if (nodes.rebuild(node, swap)) added.push(node);
  }

  for (const comment of ast.comments ?? []) {
    moved.add(comment);
    if (move(comment)) comment.hash = true;
  }
  const nodes = new Nodes(text, standIn.swaps, ast.comments ?? [], positions);
  visit(ast);
  if (ast.tokens) ast.tokens = restoreTokens(ast.tokens, text, standIn.swaps, positions);
  return added;
}

/** @param {Node[]} tokens @param {string} text @param {Swap[]} swaps @param {Positions} positions */
function restoreTokens(tokens, text, swaps, positions) {
  const restored = [];
  let next = 0;
  for (const token of tokens) {
    const [from, to] = rangeOf(token);
    for (; next < swaps.length && swaps[next].from <= from; next++) {
      restored.push(...tokensOf(swaps[next], text, positions));
    }
    if (positions.swapAt(from)) continue;
    restored.push(positions.place(token, positions.start(from), positions.end(to)));
  }
  return restored;
}

/** @param {Swap} swap @param {string} text @param {Positions} positions @returns {Node[]} */
function tokensOf({ role, start, end }, text, positions) {
  if (start === end || role === "comment") return [];
  const value = text.slice(start, end);
  if (role === "type" || role === "returnType") {
    return [...value.matchAll(TYPE_TOKEN)].map(({ 0: value, 1: word, 2: string, index }) => {
      const type = word ? "Identifier" : string ? "String" : "Punctuator";
      return positions.place({ type, value }, start + index, start + index + value.length);
    });
  }
  const isName = role === "topic" || /^[\p{ID_Start}$_\\]/u.test(value);
  const type = role === "throw" ? "Keyword" : isName ? "Identifier" : "Punctuator";
  return [positions.place({ type, value }, start, end)];
}
