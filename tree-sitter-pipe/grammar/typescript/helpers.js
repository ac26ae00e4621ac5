/** A word that only the scanner can tell from a name. */
export const keyword = (token, text) => alias(token, text);

export const typeName = $ => alias($.identifier, $.type_identifier);

export const annotation = $ => optional(field('type', $.type_annotation));

export const typeParameters = $ => optional(field('type_parameters', $.type_parameters));

export const returnType = $ =>
  optional(field('return_type', alias($._return_annotation, $.type_annotation)));
