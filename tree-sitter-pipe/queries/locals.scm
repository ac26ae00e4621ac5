; Definitions carry no kind, because tree-sitter-highlight knows only `local.definition`.

[
  (program)
  (statement_block)
  (switch_body)
  (for_statement)
  (for_in_statement)
  (catch_clause)
  (arrow_function)
  (function_declaration)
  (function_expression)
  (generator_function)
  (generator_function_declaration)
  (method_definition)
  (def_declaration)
  (composite_declaration)
] @local.scope

; A pipeline nests to the left, and only its outermost node bounds its captures.
(expression_statement (pipeline_expression) @local.scope)
(return_statement (pipeline_expression) @local.scope)
(export_statement (pipeline_expression) @local.scope)
(variable_declarator (pipeline_expression) @local.scope)
(assignment_expression (pipeline_expression) @local.scope)
(parenthesized_expression (pipeline_expression) @local.scope)
(template_substitution (pipeline_expression) @local.scope)
(field_definition (pipeline_expression) @local.scope)
(arguments (pipeline_expression) @local.scope)
(array (pipeline_expression) @local.scope)
(pair (pipeline_expression) @local.scope)

(variable_declarator name: (identifier) @local.definition)
(for_in_statement kind: _ left: (identifier) @local.definition)
(catch_clause parameter: (identifier) @local.definition)
(formal_parameters (identifier) @local.definition)
(arrow_function parameter: (identifier) @local.definition)
(array_pattern (identifier) @local.definition)
(rest_pattern (identifier) @local.definition)
(assignment_pattern left: (identifier) @local.definition)
(pair_pattern value: (identifier) @local.definition)
(shorthand_property_identifier_pattern) @local.definition
(capture_expression name: (identifier) @local.definition)
(def_parameter pattern: (identifier) @local.definition)
(composite_parameter name: (identifier) @local.definition)

[(identifier) (shorthand_property_identifier)] @local.reference
