(namespace_declaration name: (_) @name) @definition.namespace
(file_scoped_namespace_declaration name: (_) @name ";" @body) @definition.namespace
([
  (class_declaration name: (_) @name (parameter_list)? @parameters)
  (record_declaration name: (_) @name (parameter_list)? @parameters)
] @definition.class)
(struct_declaration name: (_) @name (parameter_list)? @parameters) @definition.struct
(interface_declaration name: (_) @name) @definition.interface
(enum_declaration name: (_) @name) @definition.enum
(enum_member_declaration name: (_) @name "="? @body) @definition.constant
(enum_member_declaration name: (_) @public)
(delegate_declaration name: (_) @name parameters: (_) @parameters) @definition.type
(constructor_declaration name: (_) @name (constructor_initializer) @body) @definition.method
([
  (method_declaration name: (_) @name)
  (constructor_declaration name: (_) @name)
  (destructor_declaration "~" @name)
  (operator_declaration operator: _ @name)
  (conversion_operator_declaration "operator" @name)
] @definition.method)
(local_function_statement name: (_) @name) @definition.function
(indexer_declaration "this" @name [(accessor_list) (arrow_expression_clause)] @body) @definition.method
(property_declaration name: (_) @name [(accessor_list) (arrow_expression_clause)] @body) @definition.field
(field_declaration (modifier "const") (variable_declaration (variable_declarator name: (_) @name "=" @body))) @definition.constant
(field_declaration (variable_declaration (variable_declarator name: (_) @name "="? @body))) @definition.field
(event_field_declaration (variable_declaration (variable_declarator name: (_) @name "="? @body))) @definition.field
(event_declaration name: (_) @name accessors: (_) @body) @definition.field
(attribute_list) @decorator

[(comment) (documentation_comment) (preproc_region) (preproc_endregion)] @comment
[(string_literal) (verbatim_string_literal) (character_literal) (interpolated_string_expression)] @string
(raw_string_literal) @verbatim
(file_scoped_namespace_declaration ";" @noise)
(namespace_declaration body: (_ ["{" "}"] @noise))
[(prefix_unary_expression) (postfix_unary_expression)] @group

(invocation_expression function: (_) @call (#not-eq? @call "nameof"))
(object_creation_expression type: (_) @call)
(base_list [(identifier) (qualified_name) (generic_name)] @extends)
(primary_constructor_base_type type: (_) @extends)
(using_directive !name [(identifier) (qualified_name)] @import.module)
(using_directive name: (_) @import.alias "=" [(identifier) (qualified_name)] @import.module)
