([(class_declaration name: (_) @name) (record_declaration name: (_) @name)] @definition.class)
([(interface_declaration name: (_) @name) (annotation_type_declaration name: (_) @name)] @definition.interface)
(enum_declaration name: (_) @name) @definition.enum
([
  (method_declaration name: (_) @name)
  (constructor_declaration name: (_) @name)
  (compact_constructor_declaration name: (_) @name)
  (annotation_type_element_declaration name: (_) @name)
] @definition.method @member)
(field_declaration
  [(modifiers "static" "final") (modifiers "final" "static")]
  declarator: (variable_declarator name: (_) @name value: (_)? @body) @definition.constant)
(field_declaration declarator: (variable_declarator name: (_) @name value: (_)? @body) @definition.field)
(constant_declaration declarator: (variable_declarator name: (_) @name value: (_)? @body) @definition.constant)
([(field_declaration declarator: (_) @wrapped) (constant_declaration declarator: (_) @wrapped)] @wrapper)
(enum_constant name: (_) @name arguments: (_)? @body) @definition.constant

; In `public int a, b` the modifiers are part of neither symbol.
(field_declaration (modifiers ["public" "protected"]) declarator: (_ name: (_) @public))
(enum_constant name: (_) @public)
(modifiers [(annotation) (marker_annotation)] @decorator)

[(line_comment) (block_comment)] @comment
[(string_literal) (character_literal)] @verbatim

(method_invocation name: (_) @callee) @call
(object_creation_expression type: (_) @call)
(explicit_constructor_invocation constructor: (_) @call)
(superclass (_) @extends)
(super_interfaces (type_list (_) @extends))
(extends_interfaces (type_list (_) @extends))
(import_declaration "static" (scoped_identifier scope: (_) @import.module name: (_) @import.name) .)
(import_declaration [(identifier) (scoped_identifier)] @import.module (asterisk)? @import.all)
