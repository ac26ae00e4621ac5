// Plain code with the grouping of a text that has Pipe's syntax.

/**
 * @typedef {object} Swap One mark, and the plain code in its place.
 * @property {string} role
 * @property {number} start In the user's text.
 * @property {number} end
 * @property {number} from In the stand-in.
 * @property {number} to
 * @property {import("./outline.js").Step[]} steps
 * @property {Swap[]} [header] For a `def` or a composite: the marks among its parameters.
 * @typedef {{ text: string, swaps: Swap[] }} StandIn
 */

/**
 * `a as b |> f` becomes `_([a, b], [f])`. A name comes first, so that the line above does not take it
 * in, and the brackets keep `a < b |> c > (d)` from being a call with type arguments.
 * @type {Record<string, string>}
 */
const PLAIN = {
  stages: " _([",
  conditional: " _([",
  separator: "],[",
  end: "])",
  as: ",",
  topic: " _ ",
  defTopic: " _ ",
  placeholder: " _ ",
  await: " _ ",
  attribute: " _ ",
  throw: " void ",
  def: " function ",
  body: "{",
  bodyEnd: "}",
  composite: " function ",
  comment: " //",
};

const IN_HEADER = new Set(["optional", "type", "returnType", "parameterKind"]);

/** @param {string} text @param {import("./outline.js").Mark[]} marks @returns {StandIn} */
export function standInFor(text, marks) {
  let plain = "";
  let copied = 0;
  /** @type {Swap[][]} */
  const headers = [];
  const swaps = marks.map(([role, start, end, steps]) => {
    plain += text.slice(copied, start);
    const from = plain.length;
    plain += role === "attributeUse" ? ` ${text.slice(start, end)}` : (PLAIN[role] ?? " ");
    copied = end;
    /** @type {Swap} */
    const swap = { role, start, end, from, to: plain.length, steps };
    if (role === "def" || role === "composite") headers.push((swap.header = []));
    else if (role === "body") headers.pop();
    else if (IN_HEADER.has(role)) headers.at(-1)?.push(swap);
    return swap;
  });
  return { text: plain + text.slice(copied), swaps };
}
