; inherits: pipe

; Only values: this query matches by name alone, and a type may share its name with a value.

[
  (function_signature)
  (method_signature)
  (call_signature)
  (function_type)
  (constructor_type)
] @local.scope

(typed_parameter pattern: (identifier) @local.definition)
(enum_declaration name: (identifier) @local.definition)
(namespace_declaration name: (identifier) @local.definition)
(import_alias name: (identifier) @local.definition)
