(namespace_definition name: (_) @name body: (_)) @definition.namespace
(class_declaration name: (_) @name) @definition.class
(interface_declaration name: (_) @name) @definition.interface
(trait_declaration name: (_) @name) @definition.trait
(enum_declaration name: (_) @name) @definition.enum
([(function_definition name: (_) @name) (method_declaration name: (_) @name)] @definition.function)
(const_declaration (const_element . (name) @name . (_) @body)) @definition.constant
(expression_statement
  (function_call_expression
    function: (name) @_define
    arguments: (arguments . (argument [(string) (encapsed_string)] @name) . (argument) @body))
  (#eq? @_define "define")) @definition.constant
(enum_case name: (_) @name "="? @body) @definition.constant
(anonymous_class body: (_ [(property_declaration) (const_declaration)] @definition.none))
(property_declaration (property_element name: (_) @name "="? @body)) @definition.field
(attribute_list) @decorator

(anonymous_class body: (_ (method_declaration name: (_) @private)))

(comment) @comment
[(string) (encapsed_string) (shell_command_expression) (text)] @string
[(heredoc) (nowdoc)] @verbatim
; These mean something else in single quotes.
((encapsed_string) @group (#match? @group "[$\\\\]"))
(update_expression) @group

(function_call_expression function: [(name) (qualified_name)] @call (#not-eq? @call "define"))
([
  (member_call_expression name: (name) @callee)
  (nullsafe_member_call_expression name: (name) @callee)
  (scoped_call_expression name: (name) @callee)
] @call)
(object_creation_expression [(name) (qualified_name)] @call)
(base_clause [(name) (qualified_name)] @extends)
(class_interface_clause [(name) (qualified_name)] @extends)
(use_declaration [(name) (qualified_name)] @extends)
(namespace_use_declaration (namespace_use_clause . [(name) (qualified_name)] @import.module alias: (_)? @import.alias))
(namespace_use_declaration
  (namespace_name) @import.module
  (namespace_use_group (namespace_use_clause . [(name) (qualified_name)] @import.name alias: (_)? @import.alias)))
[
  (require_expression [(string) (encapsed_string)] @import.module)
  (require_expression (_ [(string) (encapsed_string)] @import.module .))
  (require_once_expression [(string) (encapsed_string)] @import.module)
  (require_once_expression (_ [(string) (encapsed_string)] @import.module .))
  (include_expression [(string) (encapsed_string)] @import.module)
  (include_expression (_ [(string) (encapsed_string)] @import.module .))
  (include_once_expression [(string) (encapsed_string)] @import.module)
  (include_once_expression (_ [(string) (encapsed_string)] @import.module .))
]
