; inherits: pipe

[
  (enum_body)
  (object_type)
  (tuple_type)
  (type_arguments)
  (type_parameters)
] @fold

(type_alias_declaration value: [(conditional_type) (intersection_type) (union_type)]) @fold
