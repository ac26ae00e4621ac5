// Changes to tree-sitter-javascript's own rules: the valid programs that it refuses, the hints
// for semicolon insertion, and the places where a topic or an `unfinished` may stand.

import { anyWord, decorators, hint, marker, modifier, separated } from './helpers.js';

const name = ($, rule) => alias(rule, $.identifier);

const names = {
  _reserved_identifier: (_, inherited) =>
    choice(...inherited.members, 'yield', 'using', 'of', 'def', 'composite'),

  _property_name: ($, inherited) =>
    choice(inherited, anyWord(alias('accessor', $.property_identifier))),

  _binding: $ => choice($.identifier, name($, 'of'), $._destructuring_pattern, $.topic),

  _lhs_expression: ($, inherited) =>
    choice(...inherited.members, $.parenthesized_expression, $.topic),

  _augmented_assignment_lhs: ($, inherited) => choice(...inherited.members, $.undefined, $.topic),

  _jsx_identifier: (_, inherited) => anyWord(inherited),

  nested_identifier: $ =>
    prec(
      'member',
      seq(
        field(
          'object',
          choice(anyWord($.identifier), alias($.nested_identifier, $.member_expression)),
        ),
        '.',
        field('property', anyWord(alias($.identifier, $.property_identifier))),
      ),
    ),
};

const modules = {
  _module_export_name: (_, inherited) => anyWord(inherited),

  export_statement: ($, inherited) =>
    choice(
      seq(
        'export',
        choice(
          seq(
            choice('*', $.namespace_export, $.export_clause),
            $._from_clause,
            optional($.import_attribute),
          ),
          $.export_clause,
        ),
        hint($, $._clause_may_follow),
        $._semicolon,
      ),
      // An anonymous function or class here is a declaration, which takes no semicolon.
      seq(
        decorators($),
        'export',
        'default',
        field('value', choice($.function_expression, $.generator_function, $.class)),
      ),
      inherited.members[1],
    ),

  import_statement: $ =>
    seq(
      'import',
      choice(
        seq(optional(field('phase', choice('defer', 'source'))), $.import_clause, $._from_clause),
        field('source', $.string),
      ),
      choice(optional($.import_attribute), marker($, $._clause_may_follow)),
      $._semicolon,
    ),

  import_clause: $ => {
    const bindings = choice($.namespace_import, $.named_imports);
    const first = choice($.identifier, name($, choice('defer', 'source', 'from')));
    return choice(bindings, seq(first, optional(seq(',', bindings))));
  },
};

const statements = {
  program: $ =>
    seq(optional($.hash_bang_line), repeat(choice($.statement, marker($, $._at_top_level)))),

  hash_bang_line: () => /#![^\r\n\u2028\u2029]*/,

  debugger_statement: ($, inherited) => choice(inherited, marker($, $._at_statement)),

  // Where braces could be a block or an object, they are a block.
  statement_block: (_, inherited) => prec.dynamic(2, inherited),

  variable_declarator: $ => seq(field('name', $._binding), optional($._initializer)),

  lexical_declaration: $ =>
    seq(
      choice(seq(field('kind', 'let'), hint($, $._operand_may_follow)), field('kind', 'const')),
      separated(',', $.variable_declarator),
      $._semicolon,
    ),

  using_declaration: $ =>
    seq(
      field('kind', seq(optional('await'), 'using')),
      separated(',', alias($._using_declarator, $.variable_declarator)),
      $._semicolon,
    ),

  // No patterns, because `using[0] = x` is an assignment.
  _using_declarator: $ => seq(field('name', $.identifier), optional($._initializer)),

  _for_header: $ =>
    seq(
      '(',
      choice(
        field('left', $._lhs_expression),
        seq(field('kind', 'var'), field('left', $._binding), $._initializer),
        seq(
          field('kind', choice('var', 'let', 'const')),
          field('left', $._binding),
          hint($, $._clause_may_follow),
        ),
        seq(field('kind', seq(optional('await'), 'using')), field('left', $.identifier)),
      ),
      field('operator', choice('in', 'of')),
      field('right', $._expressions),
      ')',
    ),

  for_statement: $ =>
    seq(
      'for',
      '(',
      choice(
        field(
          'initializer',
          choice(
            $.lexical_declaration,
            $.variable_declaration,
            $.using_declaration,
            $.empty_statement,
          ),
        ),
        seq(field('initializer', $._expressions), ';'),
      ),
      field('condition', choice(seq($._expressions, ';'), $.empty_statement)),
      field('increment', optional($._expressions)),
      ')',
      field('body', $.statement),
    ),

  catch_clause: $ =>
    seq(
      'catch',
      optional(seq('(', field('parameter', $._binding), ')')),
      field('body', $.statement_block),
    ),

  return_statement: $ =>
    seq('return', hint($, $._no_line_break), optional($._expressions), $._semicolon),

  labeled_statement: $ =>
    prec.dynamic(
      -1,
      seq(
        field(
          'label',
          alias(choice($.identifier, $.undefined, $._reserved_identifier), $.statement_identifier),
        ),
        ':',
        field('body', $.statement),
      ),
    ),
};

const expressions = {
  // `await (x)` and `yield [x]` could also use a name. The operator is the likelier reading.
  await_expression: $ =>
    prec.dynamic(
      1,
      prec('unary_void', seq('await', hint($, $._operand_may_follow), $.expression)),
    ),

  yield_expression: $ => {
    const keyword = seq('yield', hint($, $._no_line_break));
    return prec.right(
      choice(prec.dynamic(2, seq(keyword, optional('*'), $.expression)), prec.dynamic(1, keyword)),
    );
  },

  assignment_expression: $ =>
    prec.right('assign', seq(field('left', $._lhs_expression), '=', field('right', $.expression))),

  update_expression: $ => {
    const operator = field('operator', choice('++', '--'));
    const argument = field('argument', $.expression);
    const postfix = seq(argument, operator, hint($, $._no_suffix));
    return prec.left(choice(postfix, seq(operator, argument)));
  },

  arrow_function: $ =>
    seq(
      optional('async'),
      choice(
        field(
          'parameter',
          choice($.identifier, name($, choice($._reserved_identifier, $.undefined)), $.topic),
        ),
        $._call_signature,
      ),
      '=>',
      choice(
        field('body', $.expression),
        seq(field('body', $.statement_block), hint($, $._no_operator)),
      ),
    ),

  member_expression: $ => {
    const property = choice(
      $.private_property_identifier,
      anyWord(alias($.identifier, $.property_identifier)),
    );
    const propertyOr = absent => field('property', choice(property, alias(absent, $.unfinished)));
    const dot = choice('.', field('optional_chain', $.optional_chain));
    const access = choice(
      seq(dot, propertyOr($._unfinished_property)),
      seq(alias($._stage_dot, '.'), propertyOr($._unfinished_stage_property)),
      seq(alias($._heritage_dot, '.'), field('property', property)),
    );
    const object = field('object', choice($.expression, $.primary_expression, $.import));
    return choice(prec('member', seq(object, access)), seq($.topic, marker($, $._after_topic)));
  },

  meta_property: (_, inherited) =>
    choice(...inherited.members, seq('import', '.', choice('defer', 'source'))),

  regex: $ =>
    seq(
      choice('/', alias($._regex_start, '/')),
      field('pattern', $.regex_pattern),
      alias($._regex_end, '/'),
      optional(field('flags', $.regex_flags)),
    ),

  // A backslash before CRLF continues the line as a whole.
  escape_sequence: (_, inherited) => token.immediate(choice(inherited.content, '\\\r\n')),

  // A legacy octal takes no fraction (`01.a` is a member), but `08.5` is a decimal.
  number: () => {
    const run = digit => seq(digit, repeat(seq(optional('_'), digit)));
    const digits = run(/\d/);
    const whole = choice('0', /[1-9](_?\d)*/, /0\d*[89]\d*/);
    const decimal = choice(seq(whole, optional(seq('.', optional(digits)))), seq('.', digits));
    const prefixed = choice(
      seq(/0[xX]/, run(/[\da-fA-F]/)),
      seq(/0[oO]/, run(/[0-7]/)),
      seq(/0[bB]/, run(/[01]/)),
    );
    return token(
      choice(
        seq(decimal, optional(seq(/[eE][+-]?/, digits))),
        seq(choice(prefixed, digits), optional('n')),
      ),
    );
  },
};

const classes = {
  class_heritage: $ => seq('extends', $.expression, hint($, $._in_heritage)),

  decorator: ($, inherited) => choice(inherited, seq('@', $.parenthesized_expression)),

  field_definition: $ =>
    seq(
      decorators($),
      optional(modifier($, 'static')),
      optional('accessor'),
      field('property', $._property_name),
      optional($._initializer),
    ),

  method_definition: $ =>
    seq(
      decorators($),
      optional(modifier($, 'static')),
      optional('async'),
      optional(choice(modifier($, choice('get', 'set')), '*')),
      field('name', $._property_name),
      field('parameters', $.formal_parameters),
      field('body', $.statement_block),
    ),

  class_static_block: $ => seq('static', field('body', $.statement_block)),
};

export const javascript = { ...names, ...modules, ...statements, ...expressions, ...classes };
