// The parentheses that Pipe needs, and those that it forbids, where Prettier would not know.
import { util } from "prettier";
import { childKeys, isWrapper, withoutParentheses, withParentheses } from "./nodes.js";

/** @typedef {import("./nodes.js").Node} Node */

const ASSERTIONS = new Set(["TSAsExpression", "TSSatisfiesExpression"]);

/** The children that no bracket of their parent encloses. @type {Record<string, string[]>} */
const OPEN_KEYS = {
  BinaryExpression: ["left", "right"],
  ConditionalExpression: ["test", "consequent", "alternate"],
  LogicalExpression: ["left", "right"],
};

/** Exact only where no `)` of something larger can follow. @param {Node} node @param {string} text */
const isBeforeParenthesis = (node, text) =>
  util.getNextNonSpaceNonCommentCharacter(text, node.range[1]) === ")";

/** @param {Node} node @returns {Node} */
const unasserted = (node) => (ASSERTIONS.has(node.type) ? unasserted(node.expression) : node);

/** @param {Node} node @returns {boolean} */
function isDottedName(node) {
  if (node.type === "TSInstantiationExpression") return isDottedName(node.expression);
  if (node.type !== "MemberExpression") return node.type === "Identifier";
  return !node.computed && node.property.type === "Identifier" && isDottedName(node.object);
}

/** @param {Node} node */
const looksCaptured = ({ type, typeAnnotation }) =>
  type === "TSAsExpression" && /^\P{Lu}/u.test(typeAnnotation.typeName?.name ?? "");

/**
 * `new C` gets no `()`, and neither `f<T>` nor `f as T` gets parentheses.
 * @param {Node} node @param {string} text @returns {Node}
 */
function asWritten(node, text) {
  if (ASSERTIONS.has(node.type)) {
    const type = node.typeAnnotation;
    // `f as (id)` is no capture, and `f as (A | B)` is one stage of a `def`.
    if (type.range[1] < node.range[1]) node.typeAnnotation = withParentheses(type);
    node.expression = asWritten(node.expression, text);
  } else if (node.type === "NewExpression") {
    const last = node.typeArguments ?? node.typeParameters ?? node.callee;
    node.lacksArguments = last.range[1] === node.range[1];
    return node;
  } else if (node.type !== "TSInstantiationExpression") return node;
  return withoutParentheses(node);
}

/**
 * Prettier keeps the parentheses of a JSDoc cast, but a stand-in parts the first from its comment.
 * @param {Node} stage @param {string} text
 */
export function restoreCast(stage, text) {
  const [start] = stage.range;
  if (text[start] !== "(") return;
  const before = text.slice(0, start).trimEnd();
  if (!before.endsWith("*/")) return;
  if (!/^\/\*\*[^]*@(type|satisfies)\b/.test(before.slice(before.lastIndexOf("/*")))) return;
  for (let parent = stage; parent.type !== "ParenthesizedExpression";) {
    /** @type {any[][]} Each child's holder, and its key there. */
    const places = childKeys(parent).map((key) =>
      Array.isArray(parent[key]) ? [parent[key], 0] : [parent, key],
    );
    const startOf = (/** @type {any[]} */ [holder, key]) => holder[key]?.range[0] ?? Infinity;
    const [holder, key] = places.reduce((first, it) => (startOf(it) < startOf(first) ? it : first));
    const expression = holder[key];
    if (expression.type === "ArrowFunctionExpression" && expression.range[0] === start) return;
    if (expression.range[0] > start) {
      holder[key] = { type: "ParenthesizedExpression", range: [start, expression.range[1]], expression };
    }
    parent = holder[key];
  }
}

/**
 * The expression of a pipeline's head or stage.
 * @param {Node} stage @param {import("./reshape.js").Source} source @returns {Node}
 */
export function inPipeline({ expression, style, range }, { text, isAmbiguous }) {
  const isBare = expression.range[0] === range[0];
  switch (expression.type) {
    case "PipelineExpression":
    case "YieldExpression":
      return withParentheses(expression);
    case "ConditionalExpression":
      // Parentheses would turn a guess at the dialect into a fact.
      return isAmbiguous && expression.range[1] === range[1]
        ? withoutParentheses(expression)
        : expression;
    case "ArrowFunctionExpression":
      // Only `fsharp` has a bare one, and there the first `|>` ends it.
      return isBare && !text.slice(...expression.range).includes("|>")
        ? withoutParentheses(expression)
        : withParentheses(expression);
  }
  if (style === "topical") return isDottedName(expression) ? withParentheses(expression) : expression;
  const base = unasserted(expression);
  const isTacit = style === "constructor" || (style === "tacit" && isDottedName(base));
  return isTacit && isBare ? asWritten(expression, text) : expression;
}

/**
 * A stage of a `def`, a branch of one, or an item of a fan-out: its form decides what it means.
 * @param {Node} node @param {string} text @returns {Node}
 */
function asStep(node, text) {
  if (node.type === "ConditionalStage") {
    node.consequent = inDef(node.consequent, text);
    node.test = shielded(node.test, text);
    node.alternate = inDef(node.alternate, text);
    return node;
  }
  const base = unasserted(node);
  const hasForm = isDottedName(base) || /^(Array|Call|New)Expression$/.test(base.type);
  if (!hasForm) return looksCaptured(node) ? withParentheses(node) : node;
  const hidesName = isDottedName(base) && /^[^<]*\(/.test(text.slice(node.range[0], base.range[1]));
  if (hidesName || isBeforeParenthesis(node, text)) return withParentheses(node);
  if (base.type === "ArrayExpression")
    base.elements = base.elements.map((/** @type {Node | null} */ it) => it && asStep(it, text));
  return asWritten(node, text);
}

/**
 * Outside brackets, a `|` would end the stage.
 * @param {Node} node @param {string} text @returns {Node}
 */
function shielded(node, text) {
  if (isWrapper(node)) return node;
  const isOpenEnded = /^(Pipeline|ArrowFunction|Yield)Expression$/.test(node.type);
  const hasUnion = ASSERTIONS.has(node.type) && text.slice(...node.typeAnnotation.range).includes("|");
  if (isOpenEnded || hasUnion || node.operator === "|") return withParentheses(node);
  for (const key of OPEN_KEYS[node.type] ?? []) node[key] = shielded(node[key], text);
  return node;
}

/** The expression of a `def`'s stage. @param {Node} node @param {string} text @returns {Node} */
export const inDef = (node, text) => shielded(asStep(node, text), text);
