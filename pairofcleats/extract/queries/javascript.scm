(field_definition property: (_) @name value: [(arrow_function) (function_expression)] @value) @definition.method
(field_definition property: (_) @name value: (_)? @body) @definition.field
(class_heritage [(identifier) (member_expression)] @extends)

(formal_parameters (identifier) @binds)
