; inherits: pipe

(interface_declaration name: (type_identifier) @name) @definition.interface
(type_alias_declaration name: (type_identifier) @name) @definition.type
(enum_declaration name: (identifier) @name) @definition.type
(namespace_declaration name: (identifier) @name) @definition.module
(function_signature name: (identifier) @name) @definition.function

(method_signature
  name: [(property_identifier) (private_property_identifier)] @name) @definition.method

(implements_clause (type_identifier) @name @reference.implementation)
(implements_clause (generic_type name: (type_identifier) @name @reference.implementation))
(type_annotation (type_identifier) @name @reference.type)
(type_annotation (generic_type name: (type_identifier) @name @reference.type))

(call_expression
  function: (instantiation_expression
    argument: [
      (identifier) @name
      (member_expression property: (property_identifier) @name)
    ])) @reference.call

(new_expression
  constructor: (instantiation_expression argument: (identifier) @name)) @reference.class

; A tacit stage is a call.
(pipeline_expression right: (instantiation_expression argument: (identifier) @name @reference.call))
