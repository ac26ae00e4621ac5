// A composite that assigns its parameter assigns the variable that it is given. Without this,
// `prefer-const` would make that variable a constant.

/**
 * @typedef {import("../estree.js").Node} Node
 * @typedef {import("eslint").Scope.Reference} Reference
 */

const READ_WRITE = { isWrite: () => true, isReadWrite: () => true, isReadOnly: () => false };

/**
 * @param {Node[]} composites
 * @param {import("eslint").Scope.ScopeManager} manager
 * @param {Record<string, string[]>} visitorKeys
 */
export function markAssignedArguments(composites, manager, visitorKeys) {
  /** @param {Node} composite @param {number} index */
  const assigns = (composite, index) => {
    const parameter = composite.params[index];
    const scope = manager.acquire(/** @type {any} */ (composite), true);
    const references = scope?.set.get((parameter?.left ?? parameter)?.name)?.references;
    // A default is written with the parameter's own name.
    return references?.some((it) => it.isWrite() && it.identifier !== parameter.left);
  };
  if (!composites.some((it) => [...it.params.keys()].some((index) => assigns(it, index)))) return;

  /** @type {Map<Node, Reference>} */
  const references = new Map(
    manager.scopes.flatMap((scope) => scope.references.map((it) => [it.identifier, it])),
  );
  const calls = [...callsIn(manager.scopes[0].block, visitorKeys)];
  // One composite may pass its parameter on to another.
  for (let isDone = false; !isDone; ) {
    isDone = true;
    for (const call of calls) {
      const callee = references.get(call.callee)?.resolved?.defs[0]?.node;
      if (!callee || !composites.includes(callee)) continue;
      for (const [index, argument] of call.arguments.entries()) {
        const reference = references.get(argument);
        if (!reference || reference.isWrite() || !assigns(callee, index)) continue;
        Object.assign(reference, READ_WRITE);
        isDone = false;
      }
    }
  }
}

/** @param {Node} root @param {Record<string, string[]>} visitorKeys @returns {Generator<Node>} */
function* callsIn(root, visitorKeys) {
  const pending = [root];
  for (let node; (node = pending.pop()); ) {
    if (node.type === "CallExpression") yield node;
    for (const key of visitorKeys[node.type] ?? []) {
      for (const child of [node[key]].flat()) if (child) pending.push(child);
    }
  }
}
