// Rules and code path analysis know only standard nodes, so the shared tree is told in those: a
// `def` is a function and a tacit stage a call. Such a node has `implicit: true`, since it lacks
// some of the tokens that its type promises.
import { become } from "../estree/nodes.js";

/**
 * @typedef {import("../estree.js").Node} Node
 * @typedef {import("../estree/outline.js").Step} Step
 * @typedef {object} Reshaped
 * @property {Node[]} pipelines
 * @property {Map<Node, string[]>} unseenUses By function, the names that it reads in a way that is
 *   no reference: as its topic, as an attribute or in a type.
 */

export const VISITOR_KEYS = {
  PipelineExpression: ["head", "stages"],
  PipelineStage: ["expression", "capture"],
  TopicReference: [],
  ArgumentPlaceholder: [],
  AttributeName: [],
};

const OWN_TYPES = new Set(["int", "float", "str", "bool", "list", "dict", "None", "any"]);
const NAME_IN_TYPE = /(?<![.\p{ID_Continue}$"'])[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

/** @param {Node} first @param {Node} [last] @returns {Node} */
export const placeOf = (first, last = first) => ({
  start: first.start,
  end: last.end,
  range: [first.start, last.end],
  loc: { start: first.loc.start, end: last.loc.end },
});

/** @param {Node} node @returns {Node} The topic that `node` gets without naming it. */
const topicFor = (node) => ({ type: "TopicReference", name: "", implicit: true, ...placeOf(node) });

/** @param {Node[]} added Pipe's nodes, each after those inside it. @returns {Reshaped} */
export function reshape(added) {
  /** @type {Reshaped} */
  const reshaped = { pipelines: [], unseenUses: new Map() };
  /** @type {Node[]} Each `$$` and use of an attribute whose declaration is still to come. */
  const pending = [];
  const takeInside = (/** @type {Node} */ node, /** @type {string} */ type) => {
    const inside = pending.splice(pending.findLastIndex((it) => it.start < node.start) + 1);
    for (const it of inside) if (it.type !== type) pending.push(it);
    return inside.filter((it) => it.type === type);
  };
  /** @type {Node} A `def` comes right after its stages. */
  let pipeline = {};
  for (const node of added) {
    if (node.type === "PipelineExpression") {
      reshaped.pipelines.push((pipeline = node));
      for (const stage of node.stages) stage.expression = applied(stage.expression ?? stage, stage);
    } else if (node.type === "ConditionalStage") {
      Object.assign(node, { type: "ConditionalExpression", implicit: true });
    } else if (node.type === "DefDeclaration") {
      const used = usedByDef(node, takeInside(node, "TopicReference"));
      reshaped.unseenUses.set(toFunction(node, returning(pipeline)), used);
    } else if (node.type === "CompositeDeclaration") {
      const used = takeInside(node, "Identifier").map((it) => it.name);
      reshaped.unseenUses.set(toFunction(node, node.body), used);
    } else if (node.attribute === "argument") {
      become(node, { type: "AttributeName", name: node.name });
    } else if (node.attribute === "use") {
      pending.push(node);
    } else if (node.topic) {
      pending.push(become(node, { type: "TopicReference", name: node.name }));
    }
  }
  return reshaped;
}

/** @param {Node} node @param {Node | Step} step @returns {Node} `node`, with the topic given to it. */
function applied(node, { style, parts }) {
  if (style === "topical" || style === "partial") return node;
  if (node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression") {
    return Object.assign(node, { expression: applied(node.expression, { style, parts }) });
  }
  switch (style) {
    case "tacit": {
      const { expression, typeArguments } = node.type === "TSInstantiationExpression" ? node : {};
      const call = { callee: expression ?? node, arguments: [topicFor(node)], typeArguments };
      return { type: "CallExpression", ...call, optional: false, implicit: true, ...placeOf(node) };
    }
    case "await":
      return { type: "AwaitExpression", argument: topicFor(node), implicit: true, ...placeOf(node) };
    case "fan-out": {
      let index = 0;
      node.elements = node.elements.map((/** @type {Node} */ it) => it && applied(it, parts[index++]));
      return node;
    }
    case "conditional":
      node.consequent = applied(node.consequent, parts[0]);
      node.alternate = applied(node.alternate, parts[1]);
      return node;
    default: {
      const call = node.type === "ChainExpression" ? node.expression : node;
      // `import(…)` has no list of arguments.
      call.arguments?.unshift(topicFor(call.callee));
      call.implicit = true;
      return node;
    }
  }
}

/** @param {Node} def @param {Node[]} topics Its own `$$`s. @returns {string[]} */
function usedByDef({ params, returnType, stages: [first] }, topics) {
  /** @type {(step: Step) => string[]} */
  const leaves = ({ style, parts }) => (parts?.length ? parts.flatMap(leaves) : [style]);
  const styles = leaves(first);
  const takesAll = styles.includes("tacit") || styles.includes("constructor");
  const takesFirst = styles.includes("topic-first") || topics.some((it) => it.end <= first.end);
  /** @type {Node[]} */
  const passed = params.slice(0, takesAll ? params.length : Number(takesFirst));
  const types = [returnType, ...params.map((/** @type {Node} */ it) => it.annotation)];
  const inTypes = types.flatMap((it) => it?.text.match(NAME_IN_TYPE) ?? []);
  return [
    ...passed.flatMap(({ pattern }) => (pattern.argument ?? pattern).name ?? []),
    ...inTypes.filter((name) => !OWN_TYPES.has(name)),
  ];
}

/** @param {Node} argument */
function returning(argument) {
  const statement = { type: "ReturnStatement", argument, implicit: true, ...placeOf(argument) };
  return { type: "BlockStatement", body: [statement], implicit: true, ...placeOf(argument) };
}

/** @param {Node} node A `def` or a composite. @param {Node} body */
function toFunction(node, body) {
  const params = node.params.map((/** @type {Node} */ { id, pattern = id, default: right }) => {
    if (!right) return pattern;
    const fields = { left: pattern, right, decorators: [], ...placeOf(pattern, right) };
    return { type: "AssignmentPattern", ...fields };
  });
  return become(node, {
    type: "FunctionDeclaration",
    keyword: node.type === "DefDeclaration" ? "def" : "composite",
    id: node.id,
    async: node.async ?? false,
    generator: false,
    expression: false,
    typeParameters: node.typeParameters ?? undefined,
    params,
    body,
    implicit: true,
  });
}
