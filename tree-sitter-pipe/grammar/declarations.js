// `def` and `composite`.

import { anyWord, hint, list, separated } from './helpers.js';

export const declarations = {
  declaration: ($, inherited) =>
    choice(...inherited.members, $.def_declaration, $.composite_declaration),

  def_declaration: $ =>
    seq(
      optional('async'),
      'def',
      field('name', $.identifier),
      field('parameters', $.def_parameters),
      optional(seq('->', field('return_type', $._type))),
      '=',
      field('body', $.def_body),
      $._semicolon,
      hint($, $._after_def),
    ),

  def_parameters: $ => list('(', $.def_parameter, ')'),

  def_parameter: $ =>
    seq(
      field('pattern', choice($._binding, $.rest_pattern)),
      optional(seq(':', field('type', $._type))),
      optional($._initializer),
    ),

  def_body: $ => separated(alias($._def_bar, '|'), field('stage', $._def_stage)),

  _def_stage: $ =>
    choice($.expression, $.conditional_stage, alias($._unfinished_def_stage, $.unfinished)),

  conditional_stage: $ =>
    seq(
      field('consequence', $.expression),
      'if',
      field('condition', $.expression),
      'else',
      field('alternative', choice($.expression, $.conditional_stage)),
    ),

  _type: $ => choice($.type_name, $.generic_type, $.union_type),

  generic_type: $ => seq(field('name', $.type_name), field('arguments', $.type_arguments)),

  type_arguments: $ => list('[', $._type, ']'),

  union_type: $ => {
    const member = choice($.type_name, $.generic_type);
    return seq(member, repeat1(seq('|', member)));
  },

  composite_declaration: $ =>
    seq(
      'composite',
      field('name', $.identifier),
      field('parameters', $.composite_parameters),
      field('body', $.statement_block),
    ),

  composite_parameters: $ => list('(', $.composite_parameter, ')'),

  composite_parameter: $ =>
    seq(
      field('kind', anyWord(alias($.identifier, $.parameter_kind))),
      optional(seq('<', field('type', $.type_name), '>')),
      field('name', $.identifier),
      optional($._initializer),
    ),
};
