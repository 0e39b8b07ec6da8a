(class_specifier name: (_) @name body: (_)) @definition.class
(namespace_definition name: (_) @name) @definition.namespace
(alias_declaration name: (_) @name type: (_) @body) @definition.type
(field_declaration
  declarator: [
    (function_declarator declarator: (_) @name parameters: (_) @parameters)
    (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))
  ]
  (#not-match? @name "^\\(")) @definition.method
(template_declaration [(function_definition) (declaration) (class_specifier) (struct_specifier) (alias_declaration)] @wrapped) @wrapper
(attribute_declaration) @decorator

(class_specifier body: (_ "{" @section.private))
((access_specifier) @section.private (#eq? @section.private "private"))
((access_specifier) @section.public (#not-eq? @section.public "private"))

(raw_string_literal) @string

(call_expression function: [(identifier) (field_expression) (qualified_identifier) (template_function)] @call)
(new_expression type: (_) @call)
(base_class_clause [(type_identifier) (qualified_identifier) (template_type)] @extends)
