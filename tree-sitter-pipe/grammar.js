import JavaScript from 'tree-sitter-javascript/grammar.js';

import { declarations } from './grammar/declarations.js';
import { javascript } from './grammar/javascript.js';
import { pipelines } from './grammar/pipelines.js';

// The inherited conflicts that begin with these rules no longer arise.
const SETTLED = ['class_static_block', 'variable_declarator'];

export default grammar(JavaScript, {
  name: 'pipe',

  // In the order of `enum Token` in src/scanner/tokens.h, which describes each.
  externals: $ => [
    $._automatic_semicolon,
    $._ternary_qmark,
    $._template_chars,
    $.unescaped_double_string_fragment,
    $.unescaped_single_string_fragment,
    $.unescaped_double_jsx_string_fragment,
    $.unescaped_single_jsx_string_fragment,
    $.jsx_text,
    $.regex_pattern,
    $._regex_start,
    $._regex_end,
    $._heritage_dot,
    $._stage_dot,

    $.comment,
    $.html_comment,
    $.hash_comment,
    $._comment_run,

    $.topic,
    $.type_name,
    $._capture_as,
    $._def_bar,
    $._throw_operator,
    $._do_operator,

    $._unfinished_stage,
    $._unfinished_def_stage,
    $._unfinished_property,
    $._unfinished_stage_property,
    $._unfinished_arguments,

    $._at_top_level,
    $._at_statement,
    $._after_def,
    $._after_topic,
    $._in_heritage,
    $._no_line_break,
    $._no_suffix,
    $._no_operator,
    $._operand_may_follow,
    $._name_may_follow,
    $._clause_may_follow,
    '(',
    '*',
    $._never,
  ],

  extras: ($, inherited) => [...inherited, $.hash_comment, $._comment_run],

  inline: ($, inherited) => [...inherited, $._binding, $._def_stage, $._type],

  precedences: ($, [operators, ...others]) => [
    operators.flatMap(level => (level.value === 'ternary' ? [level, 'pipeline'] : [level])),
    ...others,
  ],

  conflicts: ($, inherited) => [
    ...inherited.filter(([first]) => !SETTLED.includes(first.name)),
    [$.primary_expression, $.yield_expression],
    [$.primary_expression, $.yield_expression, $._property_name],
    [$.primary_expression, $.yield_expression, $.pattern],
    [$.primary_expression, $.yield_expression, $.rest_pattern],
    [$._for_header, $.primary_expression, $.yield_expression],
    [$.import_statement, $.import_clause],
  ],

  rules: { ...javascript, ...pipelines, ...declarations },
});
