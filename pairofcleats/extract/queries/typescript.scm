(function_signature name: (_) @name) @definition.function
(abstract_class_declaration name: (_) @name) @definition.class
(interface_declaration name: (_) @name) @definition.interface
(enum_declaration name: (_) @name) @definition.enum
(type_alias_declaration name: (_) @name value: (_) @body) @definition.type
([(internal_module name: (_) @name) (module name: (_) @name)] @definition.namespace)
(abstract_method_signature name: (_) @name) @definition.method
(class_body (method_signature name: (_) @name) @definition.method)
(interface_body (method_signature name: (_) @name) @definition.method)
(interface_body (property_signature name: (_) @name) @definition.field)
(public_field_definition name: (_) @name value: [(arrow_function) (function_expression)] @value) @definition.method
(public_field_definition name: (_) @name value: (_)? @body) @definition.field
(ambient_declaration (_ (variable_declarator name: (identifier) @name) @definition.constant))

(ambient_declaration (declaration) @wrapped) @wrapper
(expression_statement (internal_module) @wrapped) @wrapper

(union_type . "|" @noise)
(object_type "," @noise)
(parenthesized_type ["(" ")"] @noise)
(array_type (parenthesized_type) @group)
(intersection_type (parenthesized_type) @group)
(union_type (parenthesized_type) @group)
[(as_expression) (satisfies_expression)] @group

(extends_clause value: [(identifier) (member_expression)] @extends)
(implements_clause (_) @extends)
(extends_type_clause type: (_) @extends)
(import_statement "type" source: (_) @deferred)
(export_statement "type" source: (_) @deferred)
(import_require_clause (identifier) @import.alias source: (_) @import.module)
