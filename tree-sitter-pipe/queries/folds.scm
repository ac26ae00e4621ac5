[
  (arguments)
  (array)
  (array_pattern)
  (class_body)
  (comment)
  (def_declaration)
  (export_clause)
  (formal_parameters)
  (jsx_element)
  (jsx_self_closing_element)
  (named_imports)
  (object)
  (object_pattern)
  (statement_block)
  (switch_body)
  (switch_case)
  (switch_default)
  (template_string)
] @fold

; A pipeline nests to the left, so folding each of its nodes would make a fold for every stage.
(expression_statement (pipeline_expression) @fold)
(return_statement (pipeline_expression) @fold)
(variable_declarator (pipeline_expression) @fold)
(assignment_expression (pipeline_expression) @fold)
(arrow_function (pipeline_expression) @fold)

(import_statement)+ @fold
