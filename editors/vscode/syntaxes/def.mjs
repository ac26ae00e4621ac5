// `def name(parameters) -> type = stage | stage`

import { afterAs } from "./as.mjs";
import { groups, hashComment, injection, NAME, PIPE, re, topic, WORD_END, WORD_START } from "./shared.mjs";

const typeName = { match: NAME, name: "support.type.pipe" };
const typeOperator = { match: re`\|`, name: "keyword.operator.type.pipe" };
const typeArguments = { begin: re`\[`, end: re`\]`, patterns: [{ include: "#type" }] };
export const repository = ({ js, typed }) => ({
  type: { patterns: typed ? [js("type")] : [js("comment"), typeName, typeOperator, typeArguments] },
});

const annotation = (mark) => ({
  begin: mark,
  beginCaptures: { 0: { name: "keyword.operator.type.annotation.pipe" } },
  end: "(?=[,)]|=(?!>))",
  patterns: [{ include: "#type" }],
});

const parameters = ({ js }) => ({
  begin: re`\(`,
  end: re`\)`,
  patterns: [
    js("comment"),
    annotation(":"),
    { begin: "=", end: "(?=[,)])", patterns: [js("expression")] },
    js("parameter-binding-element"),
    { match: NAME, name: "variable.parameter.pipe" },
  ],
});

const header = (language) => ({
  begin: re`\G(${NAME})`,
  beginCaptures: groups("entity.name.function.pipe"),
  end: "(?==)|$",
  patterns: [language.js("comment"), language.js("type-parameters"), parameters(language), annotation("->")],
});

// After `=` or `|` a stage must follow, however it is indented.
const beforeStage = ({ js }, mark, name) => ({
  begin: mark,
  beginCaptures: { 0: { name } },
  end: re`(?<=[$[:alnum:])\]])|(?!^)(?=[^\s#/]|/[^/*])`,
  patterns: [hashComment, js("expression")],
});

const BAR = re`\|(?![|>=])`;

export const def = (language) => ({
  name: "meta.def.pipe",
  begin: re`(?:^([ \t]*)|\s*)${WORD_START}(?:(export)\s+)?(?:(async)\s+)?(def)[ \t]+(?!(?:in|of|instanceof|as|satisfies)\b)(?=${NAME}\s*${language.typed ? "[(<]" : "[(]"})`,
  beginCaptures: groups(null, "keyword.control.export.js", "storage.modifier.async.js", "storage.type.function.pipe"),
  // A line that is no deeper than the `def`, and does not continue it.
  end: re`(?=[;}])|^(?!\1[ \t]|\s*(?:$|\|(?!\|)|#\s|//))`,
  patterns: [
    header(language),
    hashComment,
    beforeStage(language, re`(?<![=!<>])=(?![=>])`, "keyword.operator.assignment.js"),
    beforeStage(language, BAR, PIPE),
    ...afterAs(language, BAR),
    { match: re`${WORD_START}(?:if|else)${WORD_END}`, name: "keyword.control.conditional.pipe" },
    language.js("expression"),
  ],
});

// Outside a `def`, `$$` is an ordinary name. At the start of a line, the end of the `def` must get its turn.
export const insideDef = injection("pipe.def", ["meta.def.pipe"], [topic(re`(?!^)\s*${WORD_START}`, re`[$]{2}${WORD_END}`)]);
