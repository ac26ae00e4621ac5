// The places where TypeScript adds to JavaScript's and Pipe's own rules. Code without types has the
// same tree as in the JavaScript grammar.

import { decorators, hint, modifier, separated } from '../helpers.js';
import { annotation, keyword, returnType, typeParameters } from './helpers.js';

const valueTypeArguments = $ =>
  field('type_arguments', alias($._value_type_arguments, $.type_arguments));

/** `rule`, which is a sequence under any precedences, with `parts` put in before its item `index`. */
const inserted = (rule, index, ...parts) =>
  rule.type === 'SEQ'
    ? seq(...rule.members.toSpliced(index, 0, ...parts))
    : { ...rule, content: inserted(rule.content, index, ...parts) };

const bindings = {
  // Or `export as namespace` would be an assertion.
  _reserved_identifier: (_, inherited) =>
    choice(...inherited.members.filter(word => word.value !== 'export')),

  variable_declarator: ($, inherited) => inserted(inherited, 1, optional('!'), annotation($)),

  _using_declarator: ($, inherited) => inserted(inherited, 1, annotation($)),

  catch_clause: $ =>
    seq(
      'catch',
      optional(seq('(', field('parameter', $._binding), annotation($), ')')),
      field('body', $.statement_block),
    ),

  _call_signature: $ =>
    seq(typeParameters($), field('parameters', $.formal_parameters), returnType($)),

  _formal_parameter: ($, inherited) => choice(...inherited.members, $.typed_parameter),

  typed_parameter: $ => {
    const pattern = field('pattern', choice($.pattern, $.this));
    const prefix = choice(
      seq(repeat1(field('decorator', $.decorator)), repeat($.modifier)),
      repeat1($.modifier),
    );
    return seq(
      choice(
        seq(prefix, field('pattern', choice($._binding, $.rest_pattern)), optional('?'), annotation($)),
        seq(pattern, '?', annotation($)),
        seq(pattern, field('type', $.type_annotation)),
      ),
      optional($._initializer),
    );
  },

  def_declaration: ($, inherited) => inserted(inherited, 3, typeParameters($)),

  def_parameter: ($, inherited) => inserted(inherited, 1, optional('?')),
};

const assertion = word => $ =>
  prec.left(
    'binary_relation',
    seq(field('argument', $.expression), word($), field('type', $._type), hint($, $._no_suffix)),
  );

const expressions = {
  expression: ($, inherited) =>
    choice(...inherited.members, $.as_expression, $.satisfies_expression, $.type_assertion),

  primary_expression: ($, inherited) =>
    choice(...inherited.members, $.non_null_expression, $.instantiation_expression),

  _lhs_expression: ($, inherited) => choice(...inherited.members, $.non_null_expression),

  pattern: ($, inherited) => choice(inherited, prec.dynamic(-1, $.as_expression)),

  _augmented_assignment_lhs: ($, inherited) => choice(...inherited.members, $.non_null_expression),

  as_expression: assertion($ => keyword($._assertion_as, 'as')),

  satisfies_expression: assertion($ => keyword($._satisfies, 'satisfies')),

  // `<T>(a) => b` is a generic function, and no assertion on a function.
  type_assertion: $ =>
    prec.dynamic(
      -1,
      prec.left(
        'unary_void',
        seq(
          alias($._leading_angle, '<'),
          field('type', $._type),
          '>',
          field('argument', $.expression),
        ),
      ),
    ),

  non_null_expression: $ =>
    prec('member', seq(field('argument', choice($.expression, $.primary_expression)), '!')),

  // Also the callee of `f<T>(a)` and of `new C<T>(a)`.
  instantiation_expression: $ =>
    prec('member', seq(field('argument', $.primary_expression), valueTypeArguments($))),

  call_expression: ($, inherited) =>
    choice(...inherited.members, inserted(inherited.members[2], 2, valueTypeArguments($))),

  decorator_call_expression: ($, inherited) =>
    inserted(inherited, 1, optional(valueTypeArguments($))),

  arrow_function: ($, inherited) => {
    const [async, { members: parameters }, ...rest] = inherited.members;
    const generic = field('type_parameters', alias($._arrow_type_parameters, $.type_parameters));
    const signature = seq(
      optional(generic),
      field('parameters', $.formal_parameters),
      returnType($),
    );
    return seq(async, choice(parameters[0], signature), ...rest);
  },

  jsx_opening_element: $ =>
    prec.dynamic(-1, seq('<', optional(tagContents($)), '>')),

  jsx_self_closing_element: $ => seq('<', tagContents($), '/>'),
};

const tagContents = $ =>
  seq(
    field('name', $._jsx_element_name),
    optional(field('type_arguments', $.type_arguments)),
    repeat(field('attribute', $._jsx_attribute)),
  );

const typedClass = ($, inherited) =>
  inserted(
    inserted(inserted(inherited, 4, optional($.implements_clause)), 3, typeParameters($)),
    1,
    optional(keyword($._abstract, 'abstract')),
  );

const memberPrefix = $ =>
  seq(
    decorators($),
    repeat($.modifier),
    optional(seq(modifier($, 'static'), repeat($.modifier))),
  );

const methodHeader = $ =>
  seq(
    memberPrefix($),
    optional('async'),
    optional(choice(modifier($, choice('get', 'set')), '*')),
    field('name', $._property_name),
    optional('?'),
    $._call_signature,
  );

const classes = {
  class: typedClass,

  class_declaration: typedClass,

  implements_clause: $ => seq('implements', separated(',', choice($._type_path, $.generic_type))),

  class_body: ($, inherited) => {
    const [open, { content: members }, close] = inherited.members;
    const signature = choice($.method_signature, alias($._class_index, $.index_signature));
    return seq(
      open,
      repeat(choice(...members.members, seq(field('member', signature), $._semicolon))),
      close,
    );
  },

  field_definition: $ =>
    seq(
      memberPrefix($),
      optional('accessor'),
      field('property', $._property_name),
      optional(choice('?', '!')),
      annotation($),
      optional($._initializer),
    ),

  method_definition: $ => seq(methodHeader($), field('body', $.statement_block)),

  method_signature: $ => seq(methodHeader($), hint($, $._body_may_follow)),

  _class_index: $ => seq(memberPrefix($), $._index, annotation($)),
};

export const typedJavaScript = { ...bindings, ...expressions, ...classes };
