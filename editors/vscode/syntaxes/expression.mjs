// What Pipe adds wherever JavaScript has code: `|>`, topics, captures and `def`.

import { def, repository } from "./def.mjs";
import { groups, injection, js, NAME, PIPE, re, topic, WORD_END, WORD_START } from "./shared.mjs";

// `%` and `^` are topics where an operand is due, and operators elsewhere.
const OPERAND_DUE = [re`[(\[{,:?=+\-*/%<>&|!~]`, re`\.\.\.`, "await", "yield", "typeof", "return", "throw"];
const beforeOperand = re`(?<=${OPERAND_DUE.flatMap((it) => [it, `${it} `]).join("|")})(?<!\+\+|--|\+\+ |-- |\*/|\*/ |%|% )\s*`;

const patterns = [
  // At the start of a line, JavaScript's grammar would take this object for a block.
  { begin: re`(?<![)}])(\|>)\s*(?=\{)`, beginCaptures: groups(PIPE), end: re`(?<=\})`, patterns: [js("object-literal")] },
  // JavaScript's calls and blocks end by looking back at their bracket. A match right there would keep them open.
  { match: re`(?<![)}])\|>`, name: PIPE },
  // Not a private name, a hashbang, or a comment in the first column.
  topic(re`(?!^#[\s!])`, re`#${WORD_END}`),
  topic(beforeOperand, re`%|\^\^?`),
  topic("", "@@"),
  topic(re`(?<=[(,]|, )\s*`, re`\?(?=\s*[,)])`),
  {
    match: re`${WORD_START}(as)[ \t]+(${NAME})(?=\s*(?:$|[|;,)\]}#]|/[/*]))`,
    captures: groups("keyword.control.as.pipe", "variable.other.constant.capture.pipe"),
  },
  def,
];

export const expression = {
  ...injection("pipe.expression", ["source.pipe", "meta.embedded.block.pipe"], patterns),
  repository,
};
