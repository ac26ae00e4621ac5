// A fix that is right for JavaScript can regroup a pipeline or change a stage's style. So the
// compiler reads the code around it, before and after, and must find the same structure.
import { outlineOf } from "../estree/outline.js";

/**
 * @typedef {import("../estree.js").Node} Node
 * @typedef {import("../estree/outline.js").Outline} Outline
 * @typedef {import("eslint").Rule.Fix} Fix
 */

/** @param {import("eslint").SourceCode} sourceCode @returns {(fixes: Fix[]) => boolean} */
export function fixChecker(sourceCode) {
  /** @type {import("./parser.js").Services} */
  const { added, path, options } = sourceCode.parserServices.pipe;
  const { text } = sourceCode;
  /** @type {Map<Node, Outline>} */
  const outlines = new Map();
  /** @type {Node[]} */
  const hashComments = sourceCode.getAllComments().filter((it) => "hash" in it);

  return (fixes) => {
    const { range, text: replacement } = merged(fixes, text);
    const [start, end] = range;
    // Rules take a line comment to begin with two characters.
    if (hashComments.some((it) => start <= it.end && it.start <= end)) return false;
    const touched = added.findLast((it) => start <= it.end && it.start <= end);
    if (!touched) return true;

    const around = statementAround(touched, start, end);
    const [from, to] = around.parent ? around.range : [0, text.length];
    const before = outlines.get(around) ?? outlineOf(path, text.slice(from, to), options);
    outlines.set(around, before);
    const fixed = text.slice(from, start) + replacement + text.slice(end, to);
    const growth = replacement.length - (end - start);
    return isSame(before, outlineOf(path, fixed, options), start - from, end - from, growth);
  };
}

/** @param {Fix[]} fixes @param {string} text @returns {Fix} */
function merged(fixes, text) {
  const sorted = fixes.toSorted((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1]);
  return sorted.reduce((all, next) => ({
    range: [all.range[0], next.range[1]],
    text: all.text + text.slice(all.range[1], next.range[0]) + next.text,
  }));
}

/** @param {Node} node @param {number} start @param {number} end @returns {Node} Or the program. */
function statementAround(node, start, end) {
  const isListed = () => /^(Program|BlockStatement|StaticBlock)$/.test(node.parent.type);
  const covers = () => node.range[0] <= start && end <= node.range[1];
  while (node.parent && !(isListed() && !node.parent.implicit && covers())) node = node.parent;
  return node;
}

/**
 * @param {Outline} before @param {Outline} after
 * @param {number} start @param {number} end @param {number} growth Of the text between those two.
 */
function isSame(before, after, start, end, growth) {
  const errors = (/** @type {Outline} */ { diagnostics }) =>
    diagnostics.filter((it) => it.severity === "error").length;
  const [old, now] = [before.marks, after.marks];
  if (!old || old.length !== now?.length || errors(after) > errors(before)) return false;
  return old.every(([role, offset, , steps], index) => {
    const [newRole, newOffset, , newSteps] = now[index];
    if (role !== newRole || JSON.stringify(steps) !== JSON.stringify(newSteps)) return false;
    // A pipeline must also begin and end where it did.
    if ((role !== "stages" && role !== "end") || (start < offset && offset < end)) return true;
    const isAfter = role === "end" ? offset > start : offset >= end;
    return newOffset === offset + (isAfter ? growth : 0);
  });
}
