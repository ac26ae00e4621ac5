// Prints `def` and `composite`.
import { doc } from "prettier";

/**
 * @typedef {import("./nodes.js").Doc} Doc
 * @typedef {import("./nodes.js").Options} Options
 * @typedef {import("./nodes.js").Path} Path
 * @typedef {import("./nodes.js").Print} Print
 */

const { group, ifBreak, indent, join, line, literalline, softline } = doc.builders;

/** @param {Path} path @param {Options} options @param {Print} print @returns {Doc} */
function parameters(path, options, print) {
  const { params } = path.node;
  const printed = path.map(() => print(), "params");
  const isHugged = params.length === 1 && params[0].pattern?.type === "ObjectPattern";
  if (params.length === 0 || (isHugged && !params[0].comments)) return ["(", printed, ")"];
  const takesComma = options.trailingComma === "all" && params.at(-1).pattern?.type !== "RestElement";
  const list = indent([softline, join([",", line], printed)]);
  return group(["(", list, takesComma ? ifBreak(",") : "", softline, ")"]);
}

/** @param {Path} path @param {Print} print @returns {Doc} */
const defaultValue = ({ node }, print) => (node.default ? [" = ", print("default")] : "");

/** @type {Record<string, (path: Path, options: Options, print: Print) => Doc>} */
export const DECLARATIONS = {
  DefDeclaration(path, options, print) {
    const { node } = path;
    const stages = path.map(() => print(), "stages");
    return [
      node.async ? "async def " : "def ",
      print("id"),
      print("typeParameters"),
      parameters(path, options, print),
      node.returnType ? [" -> ", print("returnType")] : "",
      " =",
      group(indent([line, join([" |", line], stages)])),
      options.semi ? ";" : "",
    ];
  },

  DefParameter: (path, _, print) => [
    print("pattern"),
    path.node.optional ? "?" : "",
    path.node.annotation ? [": ", print("annotation")] : "",
    defaultValue(path, print),
  ],

  DefType: ({ node }) => join(literalline, node.text.split("\n")),

  PipelineStage: ({ node: { capture } }, { originalText }, print) => [
    group(print("expression")),
    capture ? [" as ", originalText.slice(...capture.range)] : "",
  ],

  ConditionalStage(path, _, print) {
    const chosen = [group(print("consequent")), " if ", group(print("test"))];
    const rest = [line, "else ", print("alternate")];
    return path.parent.type === "ConditionalStage" ? [chosen, rest] : group([chosen, indent(rest)]);
  },

  CompositeDeclaration: (path, options, print) => [
    "composite ",
    print("id"),
    parameters(path, options, print),
    " ",
    print("body"),
  ],

  CompositeParameter: (path, _, print) => [
    path.node.kind,
    path.node.declaredType ? `<${path.node.declaredType}> ` : " ",
    print("id"),
    defaultValue(path, print),
  ],
};
