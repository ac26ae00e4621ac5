// TypeScript's types.

import { anyWord, list, separated } from '../helpers.js';
import { annotation, keyword, typeName, typeParameters } from './helpers.js';

// From tightest to loosest. The type after `as` takes all it can, before any operator does.
export const TYPE_PRECEDENCES = [
  'type_suffix',
  'type_atom',
  'type_operator',
  'type_intersection',
  'type_union',
  'type_conditional',
  'type_function',
  'binary_relation',
];

const property = $ => anyWord(alias($.identifier, $.property_identifier));
const dot = $ => choice('.', alias($._stage_dot, '.'));
const angled = (open, rule) => seq(open, separated(',', rule), optional(','), '>');

const references = {
  _type_path: $ =>
    prec('type_atom', choice(typeName($), $.nested_type_identifier, $.import_type)),

  nested_type_identifier: $ =>
    prec('type_suffix', seq(field('module', $._type_path), dot($), field('property', property($)))),

  import_type: $ => seq('import', list('(', $._type, ')')),

  generic_type: $ =>
    prec('type_suffix', seq(field('name', $._type_path), field('arguments', $.type_arguments))),

  type_arguments: $ => angled(choice('<', alias($._type_arguments_start, '<')), $._type),

  // After an expression, where only the scanner can tell them from a comparison.
  _value_type_arguments: $ => angled(alias($._type_arguments_start, '<'), $._type),

  _value_path: $ =>
    choice(
      $.identifier,
      $.this,
      $.topic,
      $.import_type,
      alias($._value_member, $.member_expression),
    ),

  _value_member: $ =>
    prec(
      'type_suffix',
      seq(
        field('object', $._value_path),
        dot($),
        field('property', choice(property($), $.private_property_identifier)),
      ),
    ),

  type_query: $ =>
    choice(
      prec('type_atom', seq('typeof', $._value_path)),
      prec('type_suffix', seq('typeof', $._value_path, $.type_arguments)),
    ),
};

const operators = {
  parenthesized_type: $ => seq('(', $._type, ')'),

  array_type: $ => prec('type_suffix', seq($._type, '[', ']')),

  // Several are for a `def`: `dict[str, int]`.
  lookup_type: $ => prec('type_suffix', seq($._type, '[', separated(',', $._type), ']')),

  operator_type: $ =>
    prec('type_operator', seq(field('operator', choice('keyof', 'readonly', 'unique')), $._type)),

  // Only a later `?` shows that an `extends` began a conditional type.
  infer_type: $ => {
    const inferred = seq('infer', field('name', typeName($)));
    return choice(inferred, prec.dynamic(1, seq(inferred, 'extends', $._infer_constraint)));
  },

  _infer_constraint: $ => prec.right('type_conditional', $._type),

  intersection_type: $ => prec.left('type_intersection', seq(optional($._type), '&', $._type)),

  union_type: $ => prec.left('type_union', seq(optional($._type), '|', $._type)),

  conditional_type: $ =>
    prec.right(
      'type_conditional',
      seq(
        field('left', $._type),
        'extends',
        field('right', $._type),
        '?',
        field('consequence', $._type),
        ':',
        field('alternative', $._type),
      ),
    ),
};

const literals = {
  literal_type: $ => choice(seq(optional('-'), $.number), $.string, $.true, $.false, $.null),

  template_literal_type: $ =>
    seq(
      '`',
      repeat(
        choice(alias($._template_chars, $.string_fragment), $.escape_sequence, $.template_type),
      ),
      '`',
    ),

  template_type: $ => seq('${', $._type, '}'),

  tuple_type: $ => list('[', choice($._type, $.tuple_member), ']'),

  tuple_member: $ => {
    const label = seq(field('name', alias($._label, $.property_identifier)), optional('?'), ':');
    return choice(
      seq(optional('...'), label, optional('...'), $._type),
      seq('...', $._type),
      seq($._type, '?'),
    );
  },
};

const functions = {
  function_type: $ =>
    prec.right(
      'type_function',
      seq(
        choice(
          seq(
            field('type_parameters', $.type_parameters),
            field('parameters', $.formal_parameters),
          ),
          field('parameters', alias($._function_type_parameters, $.formal_parameters)),
        ),
        '=>',
        field('return_type', choice($._type, $.type_predicate)),
      ),
    ),

  _function_type_parameters: $ =>
    list(alias($._function_type_start, '('), $._formal_parameter, ')'),

  constructor_type: $ =>
    prec.right(
      'type_function',
      seq(
        optional(keyword($._abstract, 'abstract')),
        'new',
        typeParameters($),
        field('parameters', $.formal_parameters),
        '=>',
        field('return_type', $._type),
      ),
    ),

  type_predicate: $ => {
    const subject = field('name', choice($.identifier, $.this));
    const asserts = keyword($._asserts, 'asserts');
    return prec.right(
      'type_function',
      choice(seq(optional(asserts), subject, 'is', $._type), seq(asserts, subject)),
    );
  },

  type_parameters: $ => angled('<', $.type_parameter),

  _arrow_type_parameters: $ =>
    angled(alias(choice($._type_parameters_start, $._leading_angle), '<'), $.type_parameter),

  type_parameter: $ =>
    seq(
      repeat(alias($._variance, $.modifier)),
      field('name', typeName($)),
      optional(seq('extends', field('constraint', $._type))),
      optional(seq('=', field('value', $._type))),
    ),

  type_annotation: $ => seq(':', $._type),

  _return_annotation: $ => seq(':', choice($._type, $.type_predicate)),
};

const members = {
  object_type: $ => seq('{', repeat(seq($._type_member, choice(',', $._semicolon))), '}'),

  _type_member: $ =>
    choice(
      $.property_signature,
      alias($._type_method, $.method_signature),
      $.call_signature,
      $.index_signature,
      $.mapped_signature,
    ),

  _type_member_name: $ =>
    choice(property($), $.string, $.number, alias($._computed_name, $.computed_property_name)),

  _computed_name: $ => seq('[', choice($._value_path, $.literal_type), ']'),

  property_signature: $ =>
    seq(optional($.modifier), field('name', $._type_member_name), optional('?'), annotation($)),

  // Also `new (…)`.
  _type_method: $ =>
    seq(
      optional(alias($._accessor, $.modifier)),
      field('name', $._type_member_name),
      optional('?'),
      $._call_signature,
    ),

  call_signature: $ => $._call_signature,

  index_signature: $ => seq(optional($.modifier), $._index, annotation($)),

  _index: $ =>
    seq('[', field('name', alias($._label, $.property_identifier)), $.type_annotation, ']'),

  mapped_signature: $ => {
    const sign = optional(choice('+', '-'));
    return seq(
      optional(seq(sign, $.modifier)),
      '[',
      field('name', typeName($)),
      'in',
      field('constraint', $._type),
      optional(seq('as', field('alias', $._type))),
      ']',
      optional(seq(sign, '?')),
      annotation($),
    );
  },
};

export const types = {
  _type: $ =>
    choice(
      prec('type_atom', $._type_path),
      $.predefined_type,
      $.this,
      $.generic_type,
      $.type_query,
      $.parenthesized_type,
      $.array_type,
      $.lookup_type,
      $.operator_type,
      $.infer_type,
      $.intersection_type,
      $.union_type,
      $.conditional_type,
      $.literal_type,
      $.template_literal_type,
      $.tuple_type,
      $.function_type,
      $.constructor_type,
      $.object_type,
    ),

  ...references,
  ...operators,
  ...literals,
  ...functions,
  ...members,
};
