; Nodes that begin on the same line indent once, so a pipeline's stages line up.
[
  (arguments)
  (array)
  (array_pattern)
  (assignment_expression)
  (binary_expression)
  (class_body)
  (composite_parameters)
  (def_declaration)
  (def_parameters)
  (export_clause)
  (formal_parameters)
  (jsx_element)
  (jsx_expression)
  (jsx_self_closing_element)
  (member_expression)
  (named_imports)
  (object)
  (object_pattern)
  (parenthesized_expression)
  (pipeline_expression)
  (statement_block)
  (switch_body)
  (switch_case)
  (switch_default)
  (ternary_expression)
  (variable_declarator)
] @indent.begin

[")" "]" "}"] @indent.branch @indent.end

(jsx_closing_element) @indent.branch
(jsx_closing_element ">" @indent.end)
(jsx_self_closing_element "/>" @indent.branch @indent.end)

(comment) @indent.auto
(template_string) @indent.ignore
