(function_declaration name: (identifier) @name) @definition.function
(generator_function_declaration name: (identifier) @name) @definition.function
(def_declaration name: (identifier) @name) @definition.function

(variable_declarator
  name: (identifier) @name
  value: [(arrow_function) (function_expression) (generator_function)]) @definition.function

(composite_declaration name: (identifier) @name) @definition.macro
(class_declaration name: (identifier) @name) @definition.class

(method_definition
  name: [(property_identifier) (private_property_identifier)] @name) @definition.method

(call_expression
  function: [
    (identifier) @name
    (member_expression property: (property_identifier) @name)
  ]) @reference.call

(new_expression constructor: (identifier) @name) @reference.class

; A tacit stage is a call.
(pipeline_expression right: (identifier) @name @reference.call)
(def_body stage: (identifier) @name @reference.call)
(def_body stage: (capture_expression value: (identifier) @name @reference.call))
