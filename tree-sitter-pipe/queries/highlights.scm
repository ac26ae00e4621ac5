; Read by Neovim and by the tree-sitter-highlight crate. In both, a later pattern wins.
; Use only #eq?, #any-of? and #match?, with regular expressions that Vim and Rust read alike.

; Names

[
  (identifier)
  (shorthand_property_identifier)
  (shorthand_property_identifier_pattern)
] @variable

[
  (property_identifier)
  (private_property_identifier)
] @variable.member

(statement_identifier) @label

((identifier) @type
  (#match? @type "^[A-Z]"))

([
  (identifier)
  (shorthand_property_identifier)
] @constant
  (#match? @constant "^[A-Z][A-Z0-9_]+$"))

[
  (this)
  (super)
  (meta_property)
] @variable.builtin

((identifier) @variable.builtin
  (#any-of? @variable.builtin "arguments" "console" "globalThis"))

((identifier) @constant.builtin
  (#any-of? @constant.builtin "Infinity" "NaN"))

(namespace_import (identifier) @module)
(namespace_export (identifier) @module)

; Parameters

(formal_parameters
  [
    (identifier) @variable.parameter
    (rest_pattern (identifier) @variable.parameter)
    (assignment_pattern left: (identifier) @variable.parameter)
    (array_pattern (identifier) @variable.parameter)
    (object_pattern (shorthand_property_identifier_pattern) @variable.parameter)
  ])

(arrow_function parameter: (identifier) @variable.parameter)

(def_parameter
  pattern: [
    (identifier) @variable.parameter
    (rest_pattern (identifier) @variable.parameter)
  ])

; Functions and classes

(function_declaration name: (identifier) @function)
(function_expression name: (identifier) @function)
(generator_function_declaration name: (identifier) @function)
(generator_function name: (identifier) @function)
(def_declaration name: (identifier) @function)

(variable_declarator
  name: (identifier) @function
  value: [(arrow_function) (function_expression) (generator_function)])

(method_definition name: [(property_identifier) (private_property_identifier)] @function.method)

(pair
  key: (property_identifier) @function.method
  value: [(arrow_function) (function_expression) (generator_function)])

(method_definition
  name: (property_identifier) @constructor
  (#eq? @constructor "constructor"))

(class_declaration name: (identifier) @type)
(class name: (identifier) @type)

(call_expression function: (identifier) @function.call)

(call_expression
  function: (member_expression
    property: [(property_identifier) (private_property_identifier)] @function.method.call))

(new_expression
  constructor: [
    (identifier) @constructor
    (member_expression property: (property_identifier) @constructor)
  ])

; A tacit stage is a call.

(pipeline_expression right: (identifier) @function.call)

(pipeline_expression
  right: (member_expression
    object: (identifier)
    property: (property_identifier) @function.method.call))

(def_body stage: (identifier) @function.call)
(def_body stage: (capture_expression value: (identifier) @function.call))
(conditional_stage consequence: (identifier) @function.call)
(conditional_stage alternative: (identifier) @function.call)

; Literals

(number) @number
[(true) (false)] @boolean
[(null) (undefined)] @constant.builtin
[(string) (template_string)] @string
(escape_sequence) @string.escape
(html_character_reference) @character.special
(regex_pattern) @string.regexp
(regex_flags) @character.special
(template_substitution) @none
(hash_bang_line) @keyword.directive

[(comment) (html_comment) (hash_comment)] @comment

((comment) @comment.documentation
  (#match? @comment.documentation "^/[*][*][^*/]"))

; Punctuation and operators

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." ":" ";" (optional_chain)] @punctuation.delimiter

[
  "=" "=>" "->" "..." "::" "|>"
  "+" "-" "*" "/" "%" "**" "++" "--"
  "&" "|" "^" "~" "<<" ">>" ">>>"
  "!" "&&" "||" "??"
  "==" "===" "!=" "!==" "<" "<=" ">" ">="
  "+=" "-=" "*=" "/=" "%=" "**="
  "&=" "|=" "^=" "<<=" ">>=" ">>>=" "&&=" "||=" "??="
] @operator

(regex "/" @punctuation.bracket)
(template_substitution ["${" "}"] @punctuation.special)
(ternary_expression ["?" ":"] @keyword.conditional.ternary)

(decorator "@" @attribute)
(decorator (identifier) @attribute)
(decorator (call_expression function: (identifier) @attribute))

; Keywords

["as" "const" "debugger" "extends" "let" "using" "var" "with"] @keyword
["accessor" "get" "set" "static"] @keyword.modifier
"class" @keyword.type
["composite" "def" "function"] @keyword.function
["async" "await"] @keyword.coroutine
["return" "yield"] @keyword.return
["case" "default" "else" "if" "switch"] @keyword.conditional
["break" "continue" "do" "for" "of" "while"] @keyword.repeat
["catch" "finally" "throw" "try"] @keyword.exception
["delete" "in" "instanceof" "new" "typeof" "void"] @keyword.operator
["export" "from" "import" (import)] @keyword.import

(import_statement ["defer" "source"] @keyword.import)
(export_statement "default" @keyword.import)
(import_specifier "as" @keyword.import)
(export_specifier "as" @keyword.import)
(namespace_import "as" @keyword.import)
(namespace_export "as" @keyword.import)

; JSX

(jsx_opening_element ["<" ">"] @tag.delimiter)
(jsx_closing_element ["</" ">"] @tag.delimiter)
(jsx_self_closing_element ["<" "/>"] @tag.delimiter)
(jsx_opening_element name: (identifier) @tag)
(jsx_closing_element name: (identifier) @tag)
(jsx_self_closing_element name: (identifier) @tag)
(jsx_attribute (property_identifier) @tag.attribute)

; Pipe

[(topic) (partial_placeholder)] @variable.builtin.topic

; A query cannot tell how deep in a `def` a name is, so every `$$` is drawn as the topic.
((identifier) @variable.builtin.topic
  (#eq? @variable.builtin.topic "$$"))

(pipeline_expression
  right: (identifier) @keyword.coroutine
  (#eq? @keyword.coroutine "await"))

(capture_expression name: (identifier) @variable.capture)

(type_name) @type

((type_name) @type.builtin
  (#any-of? @type.builtin
    "any" "bigint" "bool" "boolean" "dict" "float" "int" "list" "None" "number" "str" "string"))

(composite_declaration name: (identifier) @function.macro)
(composite_parameter name: (identifier) @variable.parameter.composite)
(composite_parameter ["<" ">"] @punctuation.bracket)
(parameter_kind) @keyword.modifier
