// Every grammar of package.json. Each is written to dist/syntaxes under its scope name.

import { composite, insideComposite } from "./composite.mjs";
import { insideDef } from "./def.mjs";
import { expression } from "./expression.mjs";
import { groups, hashComment, LANGUAGES, re } from "./shared.mjs";

const [pipe, tpipe] = LANGUAGES;

const source = (language) => ({
  scopeName: `source.${language.id}`,
  patterns: [{ ...hashComment, match: re`^((#)(?:[ \t].*)?$)` }, composite(language), { include: language.base }],
});

const fence = ({ id }) => ({
  name: "markup.fenced_code.block.markdown",
  begin: re`(?:^|\G)\s*(\x60{3,}|~{3,})\s*(?i:(${id}))(?:\s[^\x60]*)?$`,
  beginCaptures: groups("punctuation.definition.markdown", "fenced_code.block.language.markdown"),
  end: re`(?:^|\G)\s*(\1[\x60~]*)\s*$`,
  endCaptures: groups("punctuation.definition.markdown"),
  patterns: [
    {
      // `while` ends the block even where its code leaves a bracket open.
      begin: re`(?:^|\G)(?=.)`,
      while: re`(?:^|\G)(?!\s*(?:\x60{3,}|~{3,})\s*$)`,
      contentName: `meta.embedded.block.${id}`,
      patterns: [{ include: `source.${id}` }],
    },
  ],
});

const markdown = {
  scopeName: "pipe.markdown",
  injectionSelector: "L:text.html.markdown -markup.fenced_code -markup.raw",
  patterns: [fence(pipe), fence(tpipe)],
};

// The text of src/running/report.ts.
const result = {
  scopeName: "text.pipe-result",
  patterns: [
    { match: "^Error$", name: "markup.bold invalid.pipe" },
    { match: re`^\w+$`, name: "markup.heading.pipe" },
    {
      begin: re`^\s+(\d+)  .*?  (→) `,
      beginCaptures: groups("comment.other.line-number.pipe", "keyword.control.pipe"),
      end: "$",
      patterns: [{ match: re`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"`, name: "string.quoted.pipe" }, pipe.js("numeric-literal")],
    },
  ],
};

export const grammars = [...LANGUAGES.map(source), ...LANGUAGES.map(expression), insideDef, insideComposite, markdown, result];
