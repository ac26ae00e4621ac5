/** One or more of `rule`, with `separator` between them. */
export const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));

/** A bracketed list that may be empty and may end in a comma. */
export const list = (open, rule, close) =>
  seq(open, optional(seq(separated(',', rule), optional(','))), close);

/** Lets reserved words stand in `rule`. */
export const anyWord = rule => reserved('properties', rule);

/**
 * Tells the scanner where the parser is: `token` is valid here, though never emitted.
 * `_never` keeps error recovery from completing a rule with an invisible missing token.
 */
export const marker = ($, token) => seq(token, $._never);

/** A marker within a sequence. */
export const hint = ($, token) => optional(marker($, token));

export const decorators = $ => repeat(field('decorator', $.decorator));

/** A word of a class member that may also be the member's name. */
export const modifier = ($, word) => seq(word, hint($, $._name_may_follow));
