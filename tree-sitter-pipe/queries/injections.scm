; A template tagged with the name of its language.
(call_expression
  function: (identifier) @injection.language
  arguments: (template_string (string_fragment) @injection.content)
  (#any-of? @injection.language "css" "graphql" "html" "sql")
  (#set! injection.combined))

((regex_pattern) @injection.content
  (#set! injection.language "regex"))

((comment) @injection.content
  (#match? @injection.content "^/[*][*][^*/]")
  (#set! injection.language "jsdoc"))
