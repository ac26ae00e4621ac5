// Turns each pipeline into the tree that Babel gives it in `hack`, so that Prettier lays it out,
// and the code around it, in its own way.
import { childKeys, isLink, isWrapper, withoutParentheses, withParentheses } from "./nodes.js";
import { inDef, inPipeline, restoreCast } from "./parentheses.js";
import { pipelineOf, withRange } from "./percent.js";

/**
 * @typedef {import("./nodes.js").Node} Node
 * @typedef {object} Source
 * @property {string} text
 * @property {import("./offsets.js").Offsets} marked Where pipelines, `def`s and composites begin.
 * @property {boolean} isHack Whether a topic shows that the dialect is `hack`.
 * @property {boolean} isAmbiguous Whether a grouping with `?:` rests on a guess at the dialect.
 * @property {boolean} [isInComposite]
 * @property {boolean} semi
 */

/** @param {Node} pipeline @returns {Node[]} */
const partsOf = (pipeline) => [pipeline.head, ...pipeline.stages];

/** @param {Node} pipeline */
const captures = (pipeline) => partsOf(pipeline).some((it) => it.capture);

/**
 * Prettier writes `a |> (f(#) |> g)` without parentheses. They stay where they bound a capture.
 * @param {Node} pipeline @returns {Node[]}
 */
function flatStages(pipeline) {
  if (captures(pipeline)) return partsOf(pipeline);
  return partsOf(pipeline).flatMap((stage) => {
    const { expression: inner, style } = stage;
    const joins = inner?.type === "PipelineExpression" && (style === "head" || style === "topical");
    if (!joins || captures(inner)) return stage;
    const [head, ...rest] = flatStages(inner);
    return [{ ...head, style }, ...rest];
  });
}

/** @param {Node} stage @param {boolean} isLast @param {Source} source @returns {Node} */
function operand(stage, isLast, source) {
  if (!stage.expression) return { type: "AwaitExpression", range: stage.range, argument: null };
  const node = inPipeline(stage, source);
  if (!stage.capture) return node;
  // Prettier takes a last stage apart at its operators, and would never print the node itself.
  const holder = isLast && "operator" in node && "right" in node ? withoutParentheses(node) : node;
  holder.captureName = source.text.slice(...stage.capture.range);
  return holder;
}

/** @param {Node} pipeline @param {Source} source @returns {Node} */
function linked(pipeline, source) {
  const stages = flatStages(pipeline);
  const operands = stages.map((it, index) => operand(it, index === stages.length - 1, source));
  const whole = operands.reduceRight((right, left, index) => ({
    type: "BinaryExpression",
    range: [index === 0 ? pipeline.range[0] : left.range[0], pipeline.range[1]],
    operator: "|>",
    left,
    right,
  }));
  return Object.assign(whole, { extra: pipeline.extra });
}

/** @param {Node} pipeline @param {Node} parent @param {string} key @param {Source} source */
function needsParentheses(pipeline, parent, key, { isHack, semi }) {
  if (isWrapper(parent)) return false;
  if (parent.type === "ConditionalExpression") {
    // The dialects group `?:` differently, and what was written is right for this one.
    if (key === "test" && parent.range[0] < pipeline.range[0]) return true;
    if (key === "alternate" && pipeline.range[1] < parent.range[1] && !isHack) return true;
  }
  // A bare `await` would take the next line for its operand.
  return !semi && !pipeline.stages.at(-1).expression && key !== "arguments" && key !== "elements";
}

/**
 * Prettier looks for a blank line after a statement, and would stop at a `#` comment on its last
 * line. So that comment counts as part of the `def`, and a `;` on a later line does not.
 * @param {Node} def @param {Source} source
 */
function endOfDef(def, { text }) {
  const end = def.stages.at(-1).range[1];
  const remark = /(?:[ \t;]|\/\*(?:(?!\*\/).)*\*\/)*#.*/y;
  remark.lastIndex = end;
  return end + (remark.exec(text)?.[0].length ?? 0);
}

/** @param {Node} node @param {Source} source */
export function reshape(node, source) {
  withRange(node);
  if (!source.isInComposite && !source.marked.areIn(node)) return node;
  if (node.type === "DefDeclaration") {
    node.range = [node.range[0], endOfDef(node, source)];
    for (const stage of node.stages) {
      restoreCast(stage, source.text);
      stage.expression = inDef(stage.expression, source.text);
    }
  } else if (node.type === "CompositeDeclaration") {
    source = { ...source, isInComposite: true };
  } else if (source.isInComposite && node.key) {
    // `$a` may be an `attribute` parameter, and `"$a"` is not.
    node.keepsQuotes = String(node.key.name ?? node.key.value).startsWith("$");
  }
  /** @param {Node | null} child @param {string} key */
  const visit = (child, key) => {
    if (!child) return child;
    if (isLink(child) && !isLink(node) && !isWrapper(node)) child = pipelineOf(child);
    if (child.type !== "PipelineExpression") return reshape(child, source);
    const isEnclosed = needsParentheses(child, node, key, source);
    restoreCast(child.head, source.text);
    const chain = linked(child, source);
    return reshape(isEnclosed ? withParentheses(chain) : chain, source);
  };
  for (const key of childKeys(node)) {
    const value = node[key];
    if (Array.isArray(value)) value.forEach((it, index) => (value[index] = visit(it, key)));
    else if (value) node[key] = visit(value, key);
  }
  if (node.declaration?.type === "DefDeclaration") {
    node.range = [node.range[0], node.declaration.range[1]];
    node.__contentEnd = node.range[1];
  }
  return node;
}
