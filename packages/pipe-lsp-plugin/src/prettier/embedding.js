// Shortens Prettier's search for CSS, GraphQL and the like, which only templates hold.
import { childKeys, standard } from "./nodes.js";
import { Offsets } from "./offsets.js";

/** @typedef {import("./nodes.js").Node} Node */

/** @type {WeakMap<Node, Offsets>} */
const backticksOf = new WeakMap();

/** @type {Offsets | undefined} Those of the program being searched. Nothing interrupts a search. */
let backticks;

/** Prettier knows a template's language by its tag or its comment, or else by one of these places. */
const PLACES = /<style|css\s*=|Component|graphql/;

/** @param {Node} root @param {string} text */
export function noteTemplates(root, text) {
  const templates = text.matchAll(
    PLACES.test(text) ? /`/g : /`(?<=(?:[\p{ID_Continue}$)\]!/]|[^|]>)\s*`)/gu,
  );
  backticksOf.set(root.program ?? root, new Offsets(Array.from(templates, (it) => it.index)));
}

/** @param {Node} node @param {Set<string>} skipped */
function getVisitorKeys(node, skipped) {
  if (node.type === "File" || node.type === "Program") backticks = backticksOf.get(node);
  return backticks?.areIn(node) === false ? [] : childKeys(node, skipped);
}

/** @type {import("prettier").Printer["embed"]} */
export const embed = Object.assign(
  (/** @type {unknown} */ path, /** @type {unknown} */ options) => standard.embed(path, options),
  { getVisitorKeys },
);
