import Pipe from '../grammar.js';
import { typeDeclarations } from '../grammar/typescript/declarations.js';
import { typedJavaScript } from '../grammar/typescript/javascript.js';
import { TYPE_PRECEDENCES, types } from '../grammar/typescript/types.js';

export default grammar(Pipe, {
  name: 'pipe_tsx',

  // In the order of `enum Token` in ../src/scanner/tokens.h, which describes each.
  externals: ($, inherited) => [
    ...inherited,
    $._type_arguments_start,
    $._type_parameters_start,
    $._leading_angle,
    $._function_type_start,

    $._assertion_as,
    $._satisfies,
    $.predefined_type,
    $._label,
    $._asserts,
    $.modifier,
    $._variance,
    $._accessor,
    $._abstract,
    $._type_keyword,
    $._interface,
    $._enum,
    $._namespace,
    $._module,
    $._global,
    $._declare,

    $._body_may_follow,
  ],

  inline: (_, inherited) => inherited.filter(rule => rule.name !== '_type'),

  precedences: (_, inherited) => [...inherited, TYPE_PRECEDENCES],

  conflicts: ($, inherited) => [
    ...inherited,
    [$.type_parameter, $._type_path],
    [$.infer_type],
    [$.expression, $.pattern],
  ],

  rules: { ...types, ...typedJavaScript, ...typeDeclarations },
});
