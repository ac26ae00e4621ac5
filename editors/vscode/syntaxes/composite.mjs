// `composite name(kind $parameter) { … }`

import { groups, injection, NAME, re, WORD_START } from "./shared.mjs";

const parameters = ({ js }) => ({
  begin: re`\(`,
  end: re`\)`,
  patterns: [
    js("comment"),
    {
      match: re`\b(expression|type|function|attribute|operator)\b(?:\s*<\s*(${NAME})\s*>)?`,
      captures: groups("storage.type.parameter.pipe", "support.type.pipe"),
    },
    { begin: "=", end: "(?=[,)])", patterns: [js("expression")] },
  ],
});

export const composite = (language) => ({
  name: "meta.composite.pipe",
  begin: re`${WORD_START}(composite)[ \t]+(?!(?:in|instanceof|as|satisfies)\b)(${NAME})\s*(?=\()`,
  beginCaptures: groups("storage.type.function.pipe", "entity.name.function.pipe"),
  end: re`(?<=\})`,
  patterns: [language.js("comment"), parameters(language), language.js("decl-block")],
});

export const insideComposite = injection(
  "pipe.composite",
  ["meta.composite.pipe"],
  [{ match: re`(\.)?(?<![_$[:alnum:]])([$]${NAME})`, captures: groups("punctuation.accessor.js", "variable.parameter.pipe") }],
);
