// What Pipe adds wherever JavaScript has code: `|>`, topics, captures and `def`.

import { afterAs } from "./as.mjs";
import { def, repository } from "./def.mjs";
import { groups, injection, PIPE, re, topic, WORD_END } from "./shared.mjs";

// `%` and `^` are topics where an operand is due, and operators elsewhere.
const OPERAND_DUE = [re`[(\[{,:?=+\-*/%<>&|!~]`, re`\.\.\.`, "await", "yield", "typeof", "return", "throw"];
const beforeOperand = re`(?<=${OPERAND_DUE.flatMap((it) => [it, `${it} `]).join("|")})(?<!\+\+|--|\+\+ |-- |\*/|\*/ |%|% )\s*`;

// TypeScript's `x!` ends an operand.
const notAfterAssertion = re`(?<![_$[:alnum:])\]]!|[_$[:alnum:])\]]! )`;

const patterns = (language) => [
  // At the start of a line, JavaScript's grammar would take this object for a block.
  { begin: re`(?<![)}])(\|>)\s*(?=\{)`, beginCaptures: groups(PIPE), end: re`(?<=\})`, patterns: [language.js("object-literal")] },
  // JavaScript's calls and blocks end by looking back at their bracket. A match right there would keep them open.
  { match: re`(?<![)}])\|>`, name: PIPE },
  // Not a private name, a hashbang, or a comment in the first column.
  topic(re`(?!^#[\s!])`, re`#${WORD_END}`),
  topic((language.typed ? notAfterAssertion : "") + beforeOperand, re`%|\^\^?`),
  topic("", "@@"),
  topic(re`(?<=[(,]|, )\s*`, re`\?(?=\s*[,)])`),
  ...afterAs(language, re`\|>`),
  def(language),
];

export const expression = (language) => ({
  ...injection(`${language.id}.expression`, [`source.${language.id}`, `meta.embedded.block.${language.id}`], patterns(language)),
  repository: repository(language),
});
