(function_signature name: (_) @name) @definition.function
(abstract_class_declaration name: (_) @name) @definition.class
(interface_declaration name: (_) @name) @definition.interface
(enum_declaration name: (_) @name) @definition.enum
(enum_body [(property_identifier) @name (string) @name (enum_assignment name: (_) @name value: (_) @body)] @definition.constant)
(type_alias_declaration name: (_) @name value: (_) @body) @definition.type
([(internal_module name: (_) @name) (module name: (_) @name)] @definition.namespace)
(ambient_declaration "global" @name (statement_block) @body) @definition.namespace
(abstract_method_signature name: (_) @name) @definition.method
(class_body (method_signature name: (_) @name) @definition.method)
(interface_body (method_signature name: (_) @name) @definition.method)
(interface_body (property_signature name: (_) @name) @definition.field)
(public_field_definition name: (_) @name value: [(arrow_function) (function_expression)] @value) @definition.method
(public_field_definition name: (_) @name value: (_)? @body) @definition.field
(ambient_declaration (_ (variable_declarator name: (identifier) @name) @definition.constant))
([
  (internal_module body: (_ (_ (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant)))
  (module body: (_ (_ (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant)))
  (ambient_declaration (statement_block (_ (variable_declarator name: (identifier) @name) @definition.constant)))
])

; What an ambient block declares needs no `export`.
(ambient_declaration ["global" @public (module name: (string) @public)])
(ambient_declaration
  [
    (statement_block [(_ name: (_) @public) (_ (variable_declarator name: (_) @public))])
    (_ body: (statement_block [(_ name: (_) @public) (_ (variable_declarator name: (_) @public))]))
  ])
(variable_declarator
  value: [
    (as_expression (object [(method_definition name: (_) @public) (pair key: (_) @public)]))
    (satisfies_expression (object [(method_definition name: (_) @public) (pair key: (_) @public)]))
  ])

(ambient_declaration (declaration) @wrapped) @wrapper
(expression_statement (internal_module) @wrapped) @wrapper

(union_type . "|" @noise)
(intersection_type . "&" @noise)
(object_type "," @noise)
(interface_body "," @noise)
(property_signature name: (property_identifier) @string)
(template_literal_type (string_fragment) @exact)
(parenthesized_type ["(" ")"] @noise)
(union_type (_) . "|") @group
(intersection_type (_) . "&") @group
[
  (array_type) (as_expression) (conditional_type) (constructor_type) (function_type)
  (index_type_query) (satisfies_expression)
] @group

(extends_clause value: [(identifier) (member_expression)] @extends)
(implements_clause (_) @extends)
(extends_type_clause type: (_) @extends)
(import_statement "type" source: (_) @deferred)
(export_statement "type" source: (_) @deferred)
(import_specifier "type" name: (_) @deferred)
(export_specifier "type" name: (_) @deferred)
(export_statement "=" @export.default (identifier) @export.name)
(program
  (export_statement
    (ambient_declaration [(_ name: (_) @export.name) (_ (variable_declarator name: (identifier) @export.name))])))
(import_require_clause (identifier) @import.alias source: (_) @import.module)

(required_parameter pattern: (identifier) @binds)
