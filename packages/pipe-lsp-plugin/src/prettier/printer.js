// Prettier's printer for JavaScript, with what it needs to know about Pipe.
import { doc } from "prettier";
import { handleComments, printComment } from "./comments.js";
import { DECLARATIONS } from "./declarations.js";
import { embed } from "./embedding.js";
import { withLeafShortcut } from "./leaves.js";
import { childKeys, isOwn, isWrapper, standard } from "./nodes.js";

/**
 * @typedef {import("./nodes.js").Doc} Doc
 * @typedef {import("./nodes.js").Node} Node
 * @typedef {import("./nodes.js").Options} Options
 * @typedef {import("./nodes.js").Path} Path
 * @typedef {import("./nodes.js").Print} Print
 */

/**
 * Prettier chooses the layout of `hack` for a whole file: in early releases by a note on the root, and
 * in later ones if the first pipeline that it prints has a topic. Ours may all be tacit.
 * @param {Path} path @param {Print} print
 */
function chooseHackLayout({ node: root }, print) {
  const topic = () => ({ type: "TopicReference", name: "%", range: [0, 0] });
  root.extra = { ...root.extra, __isUsingHackPipeline: true };
  root.sample = {
    type: "BinaryExpression",
    operator: "|>",
    left: topic(),
    right: topic(),
    range: [0, 0],
  };
  print("sample");
}

/** @param {Doc} printed */
const firstText = (printed) =>
  doc.utils.findInDoc(printed, (it) => (typeof it === "string" && it ? it : undefined), "") ?? "";

/** Whether no `;` may end the statement before this one. @param {Path} path @param {Options} options */
function followsOpenStatement({ previous }, options) {
  const isIgnoredDef =
    previous?.type === "DefDeclaration" &&
    previous.comments?.some((/** @type {Node} */ it) => it.value.trim() === "prettier-ignore");
  return !options.semi || isIgnoredDef;
}

/** @param {Path} path @param {Options} options @param {Print} print @param {unknown} args @returns {Doc} */
function printNode(path, options, print, args) {
  const { node } = path;
  switch (node.type) {
    case "TopicReference":
      return node.name ?? "%";
    case "ArgumentPlaceholder":
      return "?";
    case "ParenthesizedExpression":
      if (!isWrapper(node)) break;
      return node.shows ? ["(", print("expression"), ")"] : print("expression");
    case "NewExpression":
      if (!node.lacksArguments) break;
      return ["new ", print("callee"), print("typeArguments"), print("typeParameters")];
    case "ExportDefaultDeclaration":
      if (!isOwn(node.declaration)) break;
      return standard.print(path, { ...options, semi: false }, print, args);
    case "ExpressionStatement": {
      const printed = standard.print(path, options, print, args);
      const isGuarded =
        path.root.hasPipeSyntax && path.index !== null && followsOpenStatement(path, options);
      return isGuarded && /^(?:[%^[(`+<-]|\/(?![*/]))/.test(firstText(printed))
        ? [";", printed]
        : printed;
    }
  }
  if (isOwn(node)) return DECLARATIONS[node.type](path, options, print);
  if (node.keepsQuotes) return standard.print(path, { ...options, quoteProps: "preserve" }, print, args);
  if (node.hasPipeSyntax) chooseHackLayout(path, print);
  return standard.print(path, options, print, args);
}

/** @type {import("prettier").Printer<any>} */
export const printer = {
  ...standard,
  embed,
  handleComments,
  getVisitorKeys: childKeys,

  print(path, options, print, args) {
    // Prettier finds the cursor again by the node that it prints.
    const mayHurry = path.root.hasPipeSyntax && !(Number(options.cursorOffset) >= 0);
    const printChild = /** @type {Print} */ (print);
    const printed = printNode(
      path,
      options,
      mayHurry ? withLeafShortcut(path, printChild) : printChild,
      args,
    );
    return path.node.captureName ? [printed, " as ", path.node.captureName] : printed;
  },

  // A capture, and the parentheses of a wrapper, lie outside the text that would be copied.
  hasPrettierIgnore: (path) =>
    !(path.root.ignoresNothing || path.node.captureName || isWrapper(path.node)) &&
    standard.hasPrettierIgnore?.(path),

  printComment,
};
