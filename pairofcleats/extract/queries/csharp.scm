(namespace_declaration name: (_) @name) @definition.namespace
([(class_declaration name: (_) @name) (record_declaration name: (_) @name)] @definition.class)
(struct_declaration name: (_) @name) @definition.struct
(interface_declaration name: (_) @name) @definition.interface
(enum_declaration name: (_) @name) @definition.enum
(delegate_declaration name: (_) @name) @definition.type
([
  (method_declaration name: (_) @name)
  (constructor_declaration name: (_) @name)
  (destructor_declaration name: (_) @name)
  (operator_declaration operator: _ @name)
] @definition.method)
(local_function_statement name: (_) @name) @definition.function
(indexer_declaration "this" @name [(accessor_list) (arrow_expression_clause)] @body) @definition.method
(property_declaration name: (_) @name . [(accessor_list) (arrow_expression_clause)] @body) @definition.field
(field_declaration (variable_declaration (variable_declarator name: (_) @name "="? @body))) @definition.field
(event_field_declaration (variable_declaration (variable_declarator name: (_) @name))) @definition.field
(attribute_list) @decorator

(comment) @comment
[(string_literal) (verbatim_string_literal) (character_literal) (interpolated_string_expression)] @string
(raw_string_literal) @verbatim

(invocation_expression function: (_) @call)
(object_creation_expression type: (_) @call)
(base_list [(identifier) (qualified_name) (generic_name)] @extends)
(using_directive name: (_)? @import.alias [(identifier) (qualified_name)] @import.module .)
