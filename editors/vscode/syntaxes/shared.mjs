// Pieces of the TextMate grammars, which are written as modules so that they can share them.

export const re = String.raw;

export const NAME = re`[_$[:alpha:]][_$[:alnum:]]*`;
export const WORD_START = re`(?<![_$[:alnum:]#])(?:(?<=\.\.\.)|(?<!\.))`;
export const WORD_END = re`(?![_$[:alnum:]])`;

export const TOPIC = "variable.language.topic.pipe";
// Default themes leave `keyword.operator` as plain as text.
export const PIPE = "keyword.control.pipeline.pipe";
export const ASSERTION = "meta.assertion.pipe";

/** One of our languages. `js` gives a rule of the grammar of VS Code's that it is built on. */
const language = (id, base) => ({ id, base, typed: base !== "source.js", js: (rule) => ({ include: `${base}#${rule}` }) });

export const LANGUAGES = [language("pipe", "source.js"), language("tpipe", "source.tsx"), language("tpipe-ts", "source.ts")];

/** Scopes for a pattern's groups, from the first on. */
export const groups = (...scopes) =>
  Object.fromEntries(scopes.flatMap((name, index) => (name ? [[index + 1, { name }]] : [])));

/** A topic takes a following `/` along, which JavaScript's grammar would read as a regular expression. */
export const topic = (before, token) => ({
  match: re`${before}(${token})(?:\s*(/)(?![/*]))?`,
  captures: groups(TOPIC, "keyword.operator.arithmetic.js"),
});

// Its leading space makes it start before the injected topic, and so win.
export const hashComment = {
  match: re`(?:^\s*|\s+)((#)(?:[ \t].*)?$)`,
  captures: groups("comment.line.number-sign.pipe", "punctuation.definition.comment.pipe"),
};

/**
 * A grammar whose patterns apply to all code inside `scopes`, at any depth of JavaScript's rules.
 * Selectors cannot ask for the innermost scope, so code in text in code is spelled out level by level.
 */
export function injection(scopeName, scopes, patterns) {
  const text = ["string", "meta.jsx.children"];
  const code = ["meta.template.expression", "meta.embedded.expression"];
  const deeper = (paths) => paths.flatMap((path) => code.map((scope) => `${path} ${scope}`));
  const levels = [scopes, deeper(scopes), deeper(deeper(scopes)), deeper(deeper(deeper(scopes)))];
  const selectors = levels.flat().map((path) => `L:${path} -comment -${ASSERTION} ${text.map((it) => `-(${path} ${it})`).join(" ")}`);
  return { scopeName, injectionSelector: selectors.join(", "), patterns };
}
