// Where a comment goes, if Prettier's own choice would move it or break the syntax.
import { util } from "prettier";
import { isLink, isOwn, isWrapper, standard } from "./nodes.js";

/**
 * @typedef {import("./nodes.js").Node} Node
 * @typedef {object} Place
 * @property {Node} comment
 * @property {string} text
 * @property {Node} [enclosingNode]
 * @property {Node} [precedingNode]
 * @property {Node} [followingNode]
 */

/** A comment on a line of its own stays above the next `|>`. @param {Place} place */
function aboveStage({ comment, text, enclosingNode, precedingNode, followingNode }) {
  if (!isLink(enclosingNode) || !precedingNode || !followingNode) return false;
  const gap = text.slice(comment.range[1], followingNode.range[0]);
  if (!/\n|\|>/.test(gap)) return false;
  if (comment.value.trim() === "prettier-ignore") {
    const stage = isLink(followingNode) ? followingNode.left : followingNode;
    (isWrapper(stage) ? stage.expression : stage).prettierIgnore = true;
    comment.unignore = true;
  }
  util.addTrailingComment(precedingNode, comment);
  return true;
}

/** @param {Place} place */
function aroundStages({ comment, text, enclosingNode: def, precedingNode, followingNode }) {
  if (def?.type !== "DefDeclaration") return false;
  if (!followingNode) {
    util.addTrailingComment(def, comment);
    return true;
  }
  if (followingNode !== def.stages[0]) return false;
  const gap = text.slice(comment.range[1], followingNode.range[0]);
  const isInHeader = gap.replaceAll(/\/\*[^]*?\*\/|(\/\/|#).*/g, "").includes("=");
  if (isInHeader && precedingNode) util.addTrailingComment(precedingNode, comment);
  else util.addLeadingComment(followingNode, comment);
  return true;
}

/** @param {"ownLine" | "endOfLine" | "remaining"} placement */
const handler = (placement) => (/** @type {Place} */ place) => {
  if (place.enclosingNode && isOwn(place.enclosingNode)) return aroundStages(place);
  return (placement === "ownLine" && aboveStage(place)) || standard.handleComments[placement](place);
};

export const handleComments = {
  ...standard.handleComments,
  ownLine: handler("ownLine"),
  endOfLine: handler("endOfLine"),
  remaining: handler("remaining"),
};

const BLOCKS = new Set(["BlockStatement", "StaticBlock", "SwitchStatement", "TSModuleBlock"]);

/** @param {import("./nodes.js").Path} path @param {import("./nodes.js").Options} options */
export function printComment(path, options) {
  const { node, ancestors } = path;
  if (!node.hash) return standard.printComment(path, options);
  // One that stood before a `def`'s `;` is now between statements, where a block allows no `#`.
  const [owner, ...around] = ancestors;
  const isStranded =
    node.placement === "ownLine" &&
    owner.type !== "PipelineStage" &&
    around.some((it) => BLOCKS.has(it.type));
  return `${isStranded ? "//" : "#"}${node.value.trimEnd()}`;
}
