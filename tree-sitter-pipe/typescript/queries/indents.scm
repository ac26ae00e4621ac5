; inherits: pipe

[
  (conditional_type)
  (enum_body)
  (object_type)
  (parenthesized_type)
  (tuple_type)
  (type_alias_declaration)
  (type_arguments)
  (type_parameters)
] @indent.begin

(type_arguments ">" @indent.branch @indent.end)
(type_parameters ">" @indent.branch @indent.end)

(template_literal_type) @indent.ignore
