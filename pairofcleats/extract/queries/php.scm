(namespace_definition name: (_) @name body: (_)) @definition.namespace
(class_declaration name: (_) @name) @definition.class
(interface_declaration name: (_) @name) @definition.interface
(trait_declaration name: (_) @name) @definition.trait
(enum_declaration name: (_) @name) @definition.enum
([(function_definition name: (_) @name) (method_declaration name: (_) @name)] @definition.function)
(const_declaration (const_element . (name) @name . (_) @body)) @definition.constant
(enum_case name: (_) @name value: (_)? @body) @definition.constant
(property_declaration (property_element name: (_) @name default_value: (_)? @body)) @definition.field
(attribute_list) @decorator

(comment) @comment
[(string) (encapsed_string) (text)] @string
[(heredoc) (nowdoc)] @verbatim

(function_call_expression function: [(name) (qualified_name)] @call)
([
  (member_call_expression name: (name) @callee)
  (nullsafe_member_call_expression name: (name) @callee)
  (scoped_call_expression name: (name) @callee)
] @call)
(object_creation_expression [(name) (qualified_name)] @call)
(base_clause (_) @extends)
(class_interface_clause (_) @extends)
(use_declaration [(name) (qualified_name)] @extends)
(namespace_use_clause . [(name) (qualified_name)] @import.module alias: (_)? @import.alias)
[
  (require_expression [(string) (encapsed_string)] @import.module)
  (require_once_expression [(string) (encapsed_string)] @import.module)
  (include_expression [(string) (encapsed_string)] @import.module)
  (include_once_expression [(string) (encapsed_string)] @import.module)
]
