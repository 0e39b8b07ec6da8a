; Local variables, wherever their block is, and the properties of anonymous objects.
(block (property_declaration) @definition.none)
(lambda_literal (property_declaration) @definition.none)
(object_literal (class_body (property_declaration) @definition.none))

(class_declaration "interface" name: (_) @name (class_body)? @body) @definition.interface
(class_declaration (modifiers (class_modifier "enum")) name: (_) @name (enum_class_body)? @body) @definition.enum
; A class has the parameters of its primary constructor, if that is public.
(class_declaration
  name: (_) @name
  (primary_constructor (modifiers (visibility_modifier ["private" "internal"])))
  (class_body)? @body) @definition.class
(class_declaration name: (_) @name (primary_constructor (class_parameters) @parameters) (class_body)? @body) @definition.class
(class_declaration name: (_) @name [(class_body) (enum_class_body)]? @body) @definition.class
; The grammar can read `@Marker annotation class Name` as an expression.
(annotated_expression
  (infix_expression . (identifier) . (identifier) @_class . (identifier) @name)
  (#eq? @_class "class")) @definition.class
(object_declaration name: (_) @name (class_body)? @body) @definition.class
(companion_object name: (_) @name (class_body)? @body) @definition.class
(companion_object "companion" @name (class_body)? @body) @definition.class
(enum_entry . (modifiers)? . (identifier) @name [(value_arguments) (class_body)]? @body) @definition.constant
(function_declaration
  [(user_type (identifier) @owner) (nullable_type (user_type (identifier) @owner))]
  name: (_) @name
  (function_value_parameters) @parameters
  (function_body)? @body) @definition.function
(function_declaration name: (_) @name (function_value_parameters) @parameters (function_body)? @body) @definition.function
(secondary_constructor "constructor" @name (function_value_parameters) @parameters [":" (block)]? @body) @definition.method
(property_declaration
  (user_type (identifier) @owner)
  (variable_declaration (identifier) @name)
  [(property_delegate) (getter)] @body) @definition.constant
(property_declaration (variable_declaration (identifier) @name) ["=" (property_delegate) (getter)] @body) @definition.constant
(property_declaration (variable_declaration (identifier) @name)) @definition.constant
(type_alias type: (identifier) @name "=" @body) @definition.type
(modifiers (annotation) @decorator)

[
  (block [(function_declaration name: (_) @private) (class_declaration name: (_) @private)])
  (lambda_literal [(function_declaration name: (_) @private) (class_declaration name: (_) @private)])
  (object_literal (class_body (function_declaration name: (_) @private)))
  (enum_entry (class_body (function_declaration name: (_) @private)))
]

[(line_comment) (block_comment)] @comment
[(string_literal) (character_literal)] @string
(multiline_string_literal (string_content) @string)
(navigation_expression (multiline_string_literal) @verbatim (identifier) @_trim (#any-of? @_trim "trimIndent" "trimMargin"))
(class_body ["{" "}"] @scaffold)
; A line break can end any of these.
[(return_expression) (unary_expression) (value_arguments) (index_expression)] @group

(call_expression . [(identifier) (navigation_expression)] @call)
(delegation_specifier [
  (user_type) @extends
  (constructor_invocation (user_type) @extends)
  (explicit_delegation . (user_type) @extends)
])
(import (qualified_identifier) @import.module "*"? @import.all (identifier)? @import.alias)
