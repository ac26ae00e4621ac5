; inherits: pipe

; What TypeScript adds to ../../queries/highlights.scm, after which it is read.

; Types

(type_identifier) @type
(predefined_type) @type.builtin
(nested_type_identifier property: (property_identifier) @type)
(nested_type_identifier module: (type_identifier) @module)
(nested_type_identifier module: (nested_type_identifier property: (property_identifier) @module))

(template_literal_type) @string
(template_type) @none
(template_type ["${" "}"] @punctuation.special)

; Declarations

(namespace_declaration [(identifier) (property_identifier)] @module)
(enum_declaration name: (identifier) @type)
(enum_member name: (property_identifier) @constant)
(function_signature name: (identifier) @function)
(method_signature name: [(property_identifier) (private_property_identifier)] @function.method)

(method_signature
  name: (property_identifier) @constructor
  (#any-of? @constructor "constructor" "new"))

; Parameters

(typed_parameter
  pattern: [
    (identifier) @variable.parameter
    (rest_pattern (identifier) @variable.parameter)
    (array_pattern (identifier) @variable.parameter)
    (object_pattern (shorthand_property_identifier_pattern) @variable.parameter)
  ])

(index_signature name: (property_identifier) @variable.parameter)
(type_predicate name: (identifier) @variable.parameter)

; Calls and tacit stages, with type arguments or an assertion

(instantiation_expression
  argument: [
    (identifier) @function.call
    (member_expression property: (property_identifier) @function.method.call)
  ])

(new_expression
  constructor: (instantiation_expression
    argument: [
      (identifier) @constructor
      (member_expression property: (property_identifier) @constructor)
    ]))

(pipeline_expression
  right: (as_expression
    argument: [
      (identifier) @function.call
      (member_expression object: (identifier) property: (property_identifier) @function.method.call)
    ]))

(pipeline_expression
  right: (satisfies_expression
    argument: [
      (identifier) @function.call
      (member_expression object: (identifier) property: (property_identifier) @function.method.call)
    ]))

; Punctuation

(type_arguments ["<" ">"] @punctuation.bracket)
(type_parameters ["<" ">"] @punctuation.bracket)
(type_assertion ["<" ">"] @punctuation.bracket)
(conditional_type ["?" ":"] @keyword.conditional.ternary)

(typed_parameter "?" @punctuation.special)
(def_parameter "?" @punctuation.special)
(field_definition "?" @punctuation.special)
(method_definition "?" @punctuation.special)
(method_signature "?" @punctuation.special)
(property_signature "?" @punctuation.special)
(mapped_signature "?" @punctuation.special)
(tuple_member "?" @punctuation.special)

; Keywords

["enum" "global" "interface" "module" "namespace" "type"] @keyword.type
["abstract" "declare" "readonly" "unique" (modifier)] @keyword.modifier
["asserts" "infer" "is" "keyof" "satisfies"] @keyword.operator
"implements" @keyword
