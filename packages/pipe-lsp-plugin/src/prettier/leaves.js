// Half of all nodes are plain names and numbers. Printing them here spares Prettier's checks, cache
// and path for each, which pays for our own pass over the tree.

/**
 * @typedef {import("./nodes.js").Node} Node
 * @typedef {import("./nodes.js").Path} Path
 * @typedef {import("./nodes.js").Print} Print
 */

/** @param {Node} node */
const isBare = (node) =>
  !(node.comments || node.prettierIgnore || node.captureName || node.extra?.parenthesized) &&
  !(node.typeAnnotation || node.optional || node.decorators?.length);

/**
 * The node's text, if no option and no place can change it.
 * @param {Node | null | undefined} node @param {unknown} key Where its parent holds it.
 * @returns {string | undefined}
 */
function textOf(node, key) {
  if (!node || key === "expression" || key === "id") return undefined;
  switch (node.type) {
    case "Identifier":
      return isBare(node) && node.name !== "let" && node.name !== "async" ? node.name : undefined;
    case "TopicReference":
      return isBare(node) ? (node.name ?? "%") : undefined;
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
      ? textOf(path.node[selector], selector)
      : Array.isArray(selector)
        ? undefined
        : textOf(path.node, path.key)) ?? print(selector, args);
  shortcuts.set(print, shortcut);
  return shortcut;
}
