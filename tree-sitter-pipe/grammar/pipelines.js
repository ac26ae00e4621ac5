// Pipelines, and the proposals that are written alongside them.

import { hint, separated } from './helpers.js';

// A composite's `attribute` argument is a property name, and so may be a reserved word.
const ATTRIBUTE_KEYWORDS = `break case catch class const continue debugger default delete do else
  extends finally for function if in instanceof new return switch throw try typeof var void while
  with`.split(/\s+/);

export const pipelines = {
  expression: ($, inherited) =>
    choice(
      ...inherited.members,
      $.pipeline_expression,
      $.capture_expression,
      $.throw_expression,
      $.do_expression,
      $.bind_expression,
    ),

  primary_expression: ($, inherited) => choice(...inherited.members, $.topic),

  // The scanner emits every other spelling, and splits this one where it is two tokens.
  topic: () => '^^',

  pipeline_expression: $ =>
    prec.left(
      'pipeline',
      seq(
        field('left', $.expression),
        field('operator', '|>'),
        field('right', choice($.expression, alias($._unfinished_stage, $.unfinished))),
      ),
    ),

  capture_expression: $ =>
    prec.left(
      'pipeline',
      seq(
        field('value', $.expression),
        alias($._capture_as, 'as'),
        field('name', $.identifier),
        hint($, $._no_operator),
      ),
    ),

  throw_expression: $ =>
    prec.left(
      'unary_void',
      seq(alias($._throw_operator, 'throw'), field('argument', $.expression)),
    ),

  do_expression: $ => seq(alias($._do_operator, 'do'), field('body', $.statement_block)),

  bind_expression: $ =>
    prec.left(
      'call',
      seq(optional(field('object', $.expression)), '::', field('function', $.expression)),
    ),

  arguments: $ =>
    seq(
      '(',
      separated(
        ',',
        optional(
          choice(
            $.expression,
            $.spread_element,
            $.partial_placeholder,
            alias(choice(...ATTRIBUTE_KEYWORDS), $.identifier),
          ),
        ),
      ),
      choice(')', alias($._unfinished_arguments, $.unfinished)),
    ),

  partial_placeholder: () => '?',
};
