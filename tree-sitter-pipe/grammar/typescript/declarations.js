// The declarations, imports and exports that TypeScript adds.

import { hint, list, separated } from '../helpers.js';
import { keyword, typeName, typeParameters } from './helpers.js';

const type = $ => keyword($._type_keyword, 'type');
const bodiless = $ => seq(hint($, $._body_may_follow), $._semicolon);

const declarations = {
  declaration: ($, inherited) =>
    choice(
      ...inherited.members,
      $.function_signature,
      $.interface_declaration,
      $.type_alias_declaration,
      $.enum_declaration,
      $.namespace_declaration,
      $.ambient_declaration,
      $.import_alias,
    ),

  function_signature: $ =>
    seq(optional('async'), 'function', field('name', $.identifier), $._call_signature, bodiless($)),

  _default_signature: $ => seq(optional('async'), 'function', $._call_signature, bodiless($)),

  interface_declaration: $ =>
    seq(
      keyword($._interface, 'interface'),
      field('name', typeName($)),
      typeParameters($),
      optional(seq('extends', separated(',', choice($._type_path, $.generic_type)))),
      field('body', $.object_type),
    ),

  type_alias_declaration: $ =>
    seq(
      type($),
      field('name', typeName($)),
      typeParameters($),
      '=',
      field('value', $._type),
      $._semicolon,
    ),

  enum_declaration: $ =>
    seq(
      optional('const'),
      keyword($._enum, 'enum'),
      field('name', $.identifier),
      field('body', $.enum_body),
    ),

  enum_body: $ => list('{', $.enum_member, '}'),

  enum_member: $ => seq(field('name', $._property_name), optional($._initializer)),

  namespace_declaration: $ => {
    const word = choice(keyword($._namespace, 'namespace'), keyword($._module, 'module'));
    const inner = repeat(seq('.', alias($.identifier, $.property_identifier)));
    const body = field('body', $.statement_block);
    return choice(
      seq(word, field('name', $.identifier), inner, body),
      seq(word, field('source', $.string), choice(body, bodiless($))),
      seq(keyword($._global, 'global'), body),
    );
  },

  ambient_declaration: $ =>
    seq(keyword($._declare, 'declare'), field('declaration', $.declaration)),
};

const modules = {
  import_alias: $ =>
    seq(
      'import',
      optional(type($)),
      field('name', $.identifier),
      '=',
      field('value', choice($._value_path, alias($._require, $.call_expression))),
      $._semicolon,
    ),

  _require: $ => seq(field('function', $.identifier), field('arguments', $.arguments)),

  import_statement: ($, inherited) => {
    const [, , ...rest] = inherited.members;
    return choice(inherited, seq('import', type($), $.import_clause, $._from_clause, ...rest));
  },

  import_specifier: ($, inherited) => seq(optional(type($)), inherited),

  export_specifier: ($, inherited) => seq(optional(type($)), inherited),

  export_statement: ($, inherited) => {
    const [, ...names] = inherited.members[0].members;
    return choice(
      ...inherited.members,
      seq('export', type($), ...names),
      seq('export', '=', field('value', $.expression), $._semicolon),
      seq(
        'export',
        'as',
        keyword($._namespace, 'namespace'),
        alias($.identifier, $.property_identifier),
        $._semicolon,
      ),
      seq(
        'export',
        'default',
        field('declaration', alias($._default_signature, $.function_signature)),
      ),
    );
  },
};

export const typeDeclarations = { ...declarations, ...modules };
