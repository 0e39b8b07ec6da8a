(class_declaration "interface" name: (_) @name (class_body)? @body) @definition.interface
(class_declaration name: (_) @name [(class_body) (enum_class_body)]? @body) @definition.class
(object_declaration name: (_) @name (class_body)? @body) @definition.class
(function_declaration name: (_) @name (function_value_parameters) @parameters (function_body)? @body) @definition.function
(secondary_constructor "constructor" @name (function_value_parameters) @parameters (block)? @body) @definition.method
(property_declaration (variable_declaration (identifier) @name) ["=" (property_delegate) (getter)] @body) @definition.constant
(property_declaration (variable_declaration (identifier) @name)) @definition.constant
(type_alias type: (identifier) @name "=" @body) @definition.type
(modifiers (annotation) @decorator)

[(line_comment) (block_comment)] @comment
[(string_literal) (multiline_string_literal) (character_literal)] @string
[(return_expression) (unary_expression)] @group

(call_expression . [(identifier) (navigation_expression)] @call)
(delegation_specifier [(user_type) @extends (constructor_invocation (user_type) @extends)])
(import (qualified_identifier) @import.module (identifier)? @import.alias)
