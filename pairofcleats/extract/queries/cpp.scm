(class_specifier name: (_) @name body: (_)) @definition.class
(namespace_definition name: (_) @name) @definition.namespace
(alias_declaration name: (_) @name type: (_) @body) @definition.type
(concept_definition name: (_) @name "=" @body) @definition.type
(field_declaration
  declarator: [
    (function_declarator declarator: (_) @name parameters: (_) @parameters)
    (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))
    (pointer_declarator (_ (function_declarator declarator: (_) @name parameters: (_) @parameters)))
  ]
  (#not-match? @name "^\\(")) @definition.method
(field_declaration declarator: (reference_declarator (field_identifier) @name) "="? @body) @definition.field
([
  (function_definition declarator: (operator_cast "operator" @name))
  (function_definition declarator: (qualified_identifier scope: (_) @owner name: (operator_cast "operator" @name)))
  (declaration declarator: (operator_cast "operator" @name))
] @definition.function)
(declaration
  declarator: [
    (qualified_identifier) @name
    (init_declarator
      declarator: [(qualified_identifier) @name (_ declarator: (qualified_identifier) @name)]
      value: (_) @body)
  ]) @definition.constant
(template_declaration
  [
    (function_definition) (declaration) (class_specifier) (struct_specifier) (union_specifier)
    (alias_declaration) (concept_definition) (template_declaration) (friend_declaration)
  ] @wrapped) @wrapper
(friend_declaration [(function_definition) (declaration)] @wrapped) @wrapper
(linkage_specification body: [(function_definition) (declaration)] @wrapped) @wrapper
(attribute_declaration) @decorator

(class_specifier body: (_ "{" @section.private))
(field_declaration_list (access_specifier) @section.private (#eq? @section.private "private"))
(field_declaration_list (access_specifier) @section.protected (#eq? @section.protected "protected"))
(field_declaration_list (access_specifier) @scaffold . ":" @scaffold)
(field_declaration_list (access_specifier) @section.public (#eq? @section.public "public"))
(namespace_definition !name body: (_ "{" @section.private "}" @section.public))
(friend_declaration
  (_ declarator: [(function_declarator declarator: (_) @public) (_ (function_declarator declarator: (_) @public))]))
(function_definition
  declarator: [(function_declarator declarator: (_) @private) (_ (function_declarator declarator: (_) @private))]
  (delete_method_clause))
; What is defined as `Shelf::take` has its access and its defaults where it is declared.
(function_declarator declarator: (qualified_identifier) @private)
(init_declarator declarator: (qualified_identifier) @private)

(raw_string_literal) @string

(call_expression
  function: [(identifier) (field_expression) (qualified_identifier) (template_function)] @call
  (#not-match? @call "^(static|dynamic|const|reinterpret)_cast\\b"))
(new_expression type: [(type_identifier) (qualified_identifier) (template_type)] @call)
(base_class_clause [(type_identifier) (qualified_identifier) (template_type)] @extends)
