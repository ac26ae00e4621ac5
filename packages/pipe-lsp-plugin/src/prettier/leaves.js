// Most nodes are plain names, numbers and the like. Printing them here spares Prettier's checks, cache
// and path for each, which pays for our own pass over the tree.

/**
 * @typedef {import("./nodes.js").Node} Node
 * @typedef {import("./nodes.js").Path} Path
 * @typedef {import("./nodes.js").Print} Print
 */

/** @type {Set<unknown>} */
const IN_CHAINS = new Set([
  "MemberExpression",
  "OptionalMemberExpression",
  "ChainExpression",
  "TSNonNullExpression",
]);

/** @param {Node} node */
const isBare = (node) =>
  !(node.comments || node.prettierIgnore || node.captureName || node.extra?.parenthesized) &&
  !(node.typeAnnotation || node.optional || node.decorators?.length);

/**
 * The node's text, if no option and no place can change it.
 * @param {Node | null | undefined} node @param {unknown} key Where its parent holds it.
 * @param {Node | null} parent
 * @returns {string | undefined}
 */
function textOf(node, key, parent) {
  if (!node || key === "expression" || key === "id") return undefined;
  switch (node.type) {
    case "Identifier":
      return isBare(node) && node.name !== "let" && node.name !== "async" ? node.name : undefined;
    case "TopicReference":
      return isBare(node) ? (node.name ?? "%") : undefined;
    case "ThisExpression":
      return isBare(node) ? "this" : undefined;
    case "PrivateName":
      return isBare(node) && isBare(node.id) ? `#${node.id.name}` : undefined;
    case "TemplateElement":
      return isBare(node) && !node.value.raw.includes("\n") ? node.value.raw : undefined;
    case "MemberExpression": {
      // Prettier never breaks `a.b`, unless it is a link of a longer chain.
      const isShort =
        !node.computed && node.object.type === "Identifier" && node.property.type === "Identifier";
      if (!isShort || !isBare(node) || !isBare(node.property) || IN_CHAINS.has(parent?.type))
        return undefined;
      const object = textOf(node.object, "object", node);
      return object && `${object}.${node.property.name}`;
    }
    case "NumericLiteral":
      return isBare(node) && key !== "object" && /^\d+$/.test(node.extra.raw)
        ? node.extra.raw
        : undefined;
  }
  return undefined;
}

/** @type {WeakMap<Print, Print>} */
const shortcuts = new WeakMap();

/** @param {Path} path @param {Print} print @returns {Print} */
export function withLeafShortcut(path, print) {
  let shortcut = shortcuts.get(print);
  if (shortcut) return shortcut;
  shortcut = (selector, args) =>
    (typeof selector === "string"
      ? textOf(path.node[selector], selector, path.node)
      : Array.isArray(selector)
        ? undefined
        : textOf(path.node, path.key, path.parent)) ?? print(selector, args);
  shortcuts.set(print, shortcut);
  return shortcut;
}
