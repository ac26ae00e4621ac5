// `as`, which makes a capture or, in typed code, an assertion.

import { ASSERTION, groups, NAME, re, WORD_END, WORD_START } from "./shared.mjs";

const TYPE_WORDS = "any|bigint|boolean|const|false|never|null|number|object|string|symbol|this|true|undefined|unknown|void";

const capture = (name, before) => ({
  match: re`${WORD_START}(as)[ \t]+(${name})(?=\s*(?:$|${before}|#|/[/*]))`,
  captures: groups("keyword.control.as.pipe", "variable.other.constant.capture.pipe"),
});

/** The patterns for an `as` that may end a stage. `separator` matches what begins the next stage. */
export function afterAs({ js, typed }, separator) {
  if (!typed) return [capture(NAME, re`[|;,)\]}]`)];
  const keyword = re`${WORD_START}(as|satisfies)\s+`;
  // TypeScript's own rule would take the next stage for more of the type.
  const assertion = {
    name: ASSERTION,
    begin: re`${keyword}(?=[^;]*?${separator})`,
    beginCaptures: groups("keyword.control.as.pipe"),
    end: re`(?=${separator}|${keyword}|\|\||&&|[-+*%;,:?)\]}>=!]|/[^*]|$)`,
    patterns: [{ match: re`const${WORD_END}`, name: "storage.modifier.pipe" }, js("type")],
  };
  return [capture(re`(?![[:upper:]]|(?:${TYPE_WORDS})${WORD_END})${NAME}`, separator), assertion];
}
