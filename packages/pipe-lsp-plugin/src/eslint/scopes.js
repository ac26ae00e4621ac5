// Scope analysis with captures. The tool's own analyser does the work: it is shown each capture as
// a `const` at the top of a block that holds the later stages.
import { markAssignedArguments } from "./assignments.js";
import { placeOf } from "./reshape.js";

/**
 * @typedef {import("../estree.js").Node} Node
 * @typedef {import("eslint").Scope.ScopeManager} ScopeManager
 * @typedef {import("eslint").Scope.Scope} Scope
 */

/**
 * @param {import("./reshape.js").Reshaped} reshaped
 * @param {Record<string, string[]>} visitorKeys
 * @param {(keys: object) => ScopeManager} analyze
 */
export function analyzeScopes({ pipelines, unseenUses }, visitorKeys, analyze) {
  /** @type {Map<Node, Node>} The block that each stage after a capture stands in. */
  const blocks = new Map();
  /** @type {Node[]} */
  const captures = [];
  for (const pipeline of pipelines) pipeline.scoped = inBlocks(pipeline, blocks, captures);
  const manager = analyze({ ...visitorKeys, PipelineExpression: ["scoped"] });
  for (const pipeline of pipelines) pipeline.scoped = undefined;

  /** @type {(node: any, inner?: boolean) => Scope | null} */
  const acquire = manager.acquire.bind(manager);
  manager.acquire = (node, inner) => acquire(blocks.get(node) ?? node, inner);
  for (const [node, names] of unseenUses) {
    for (const name of names) markUsed(acquire(node, true), name);
  }
  for (const block of captures) {
    const { name } = block.body[0].declarations[0].id;
    if (name.startsWith("_")) markUsed(acquire(block), name);
  }
  const composites = [...unseenUses.keys()].filter((it) => it.keyword === "composite");
  markAssignedArguments(composites, manager, visitorKeys);
  if (pipelines.some(endsInHook)) showHooks(manager);
  return manager;
}

/** @param {Node} pipeline @param {Map<Node, Node>} blocks @param {Node[]} captures */
function inBlocks(pipeline, blocks, captures) {
  /** @type {Node[]} */
  const outermost = [];
  /** @type {Node | undefined} */
  let block;
  for (const stage of pipeline.head ? [pipeline.head, ...pipeline.stages] : pipeline.stages) {
    const list = block?.body ?? outermost;
    list.push(stage.expression);
    if (block) blocks.set(stage, block);
    if (!stage.capture) continue;
    const body = [declaration(stage)];
    block = { type: "BlockStatement", body, parent: pipeline, ...placeOf(stage.capture, pipeline) };
    list.push(block);
    captures.push(block);
  }
  return outermost;
}

/** @param {Node} stage */
function declaration(stage) {
  const id = Object.assign(stage.capture, { implicit: true });
  /** @type {Node} */
  const declarator = { type: "VariableDeclarator", id, ...placeOf(id) };
  declarator.init = { type: "TopicReference", name: "", parent: declarator, ...placeOf(id) };
  const fields = { kind: "const", declarations: [declarator], parent: stage, ...placeOf(id) };
  return (declarator.parent = { type: "VariableDeclaration", ...fields });
}

/** @param {Scope | null} scope @param {string} name */
function markUsed(scope, name) {
  while (scope && !scope.set.has(name)) scope = scope.upper;
  if (scope) Object.assign(scope.set.get(name) ?? {}, { eslintUsed: true });
}

/** @param {Node} node */
function endsInHook(node) {
  const callee = node.stages?.at(-1).expression.callee;
  return /^use[A-Z]/.test((callee?.property ?? callee)?.name ?? "");
}

/**
 * React's rules know from its definition that the `set` of `const [x, set] = 0 |> useState` is stable.
 * @param {ScopeManager} manager
 */
function showHooks(manager) {
  for (const variable of manager.scopes.flatMap((it) => it.variables)) {
    const [definition] = variable.defs;
    const init = /** @type {Node | undefined} */ (definition?.node)?.init;
    if (!init || !endsInHook(init)) continue;
    const node = Object.create(definition.node, { init: { value: init.stages.at(-1).expression } });
    // They read the first one, and other rules look for the one with the real node.
    variable.defs.unshift(Object.create(definition, { node: { value: node } }));
  }
}
