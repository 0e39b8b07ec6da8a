; What C and C++ share.

; Local variables. One such as `Lock lock(mutex);` also reads as a function.
(compound_statement (declaration) @definition.none)
(compound_statement [(preproc_if (declaration) @definition.none) (preproc_ifdef (declaration) @definition.none)])
(case_statement (declaration) @definition.none)
(for_statement (declaration) @definition.none)
; An include guard.
(preproc_ifdef name: (_) @_guard . (preproc_def name: (_) @_name !value) @definition.none (#eq? @_guard @_name))

; TEST(Suite, Case) { ... }
(function_definition
  !type
  declarator: (function_declarator
    declarator: (identifier) @_macro
    parameters: (_
      . (parameter_declaration type: (_) @owner !declarator)
      . (parameter_declaration type: (_) @name !declarator) .))
  (#match? @_macro "^[A-Z_]*TEST[A-Z_]*$")) @definition.function
(function_definition
  !type
  declarator: (function_declarator
    declarator: (identifier) @_macro
    parameters: (_ (parameter_declaration type: (_) @private !declarator)))
  (#match? @_macro "^[A-Z_]*TEST[A-Z_]*$"))
; TEST_CASE("takes") { ... }, as `macros.py` respells it.
(function_declarator declarator: (identifier) @private (#match? @private "^_+$"))

; The body starts with a constructor's initialisers, if it has any.
(function_definition
  declarator: [
    (function_declarator declarator: (_) @name parameters: (_) @parameters)
    (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))
    (_ (_ (function_declarator declarator: (_) @name parameters: (_) @parameters)))
    (function_declarator declarator: (_ (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))))
  ]
  . (_) @body
  (#not-match? @name "^\\(")) @definition.function
(function_definition
  declarator: [
    (function_declarator declarator: (parenthesized_declarator (identifier) @name) parameters: (_) @parameters)
    (_ (function_declarator declarator: (parenthesized_declarator (identifier) @name) parameters: (_) @parameters))
  ]) @definition.function
(declaration
  declarator: [
    (function_declarator declarator: (_) @name parameters: (_) @parameters)
    (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))
    (pointer_declarator (_ (function_declarator declarator: (_) @name parameters: (_) @parameters)))
  ]
  (#not-match? @name "^\\(")) @definition.function
(declaration
  declarator: [
    (function_declarator declarator: (parenthesized_declarator (identifier) @name) parameters: (_) @parameters)
    (_ (function_declarator declarator: (parenthesized_declarator (identifier) @name) parameters: (_) @parameters))
  ]) @definition.function

(type_definition
  type: [(struct_specifier body: (_) @body) (union_specifier body: (_) @body)]
  declarator: [(type_identifier) @name (_ declarator: (type_identifier) @name)]) @definition.struct
(type_definition type: (enum_specifier body: (_) @body) declarator: (type_identifier) @name) @definition.enum
(type_definition
  declarator: [
    [(type_identifier) (primitive_type)] @name
    (_ declarator: (type_identifier) @name)
    (_ declarator: (_ (type_identifier) @name))
    (function_declarator declarator: (_ (_ declarator: (type_identifier) @name)))
    (_ (function_declarator declarator: (_ (_ declarator: (type_identifier) @name))))
  ]) @definition.type
(type_definition type: [(struct_specifier) (union_specifier) (enum_specifier)] @definition.none)
([(struct_specifier name: (_) @name body: (_)) (union_specifier name: (_) @name body: (_))] @definition.struct)
(enum_specifier name: (_) @name body: (_)) @definition.enum
(enumerator name: (_) @name "="? @body) @definition.constant
(field_declaration
  declarator: [
    (field_identifier) @name
    (pointer_declarator declarator: [(field_identifier) @name (pointer_declarator declarator: (field_identifier) @name)])
    (array_declarator declarator: [(field_identifier) @name (_ declarator: (field_identifier) @name)])
    (pointer_declarator (array_declarator declarator: (field_identifier) @name))
    (function_declarator declarator: (_ (_ declarator: (field_identifier) @name)))
    (_ (function_declarator declarator: (_ (_ declarator: (field_identifier) @name))))
  ]
  "="? @body) @definition.field
(declaration
  declarator: (init_declarator
    declarator: [
      (identifier) @name
      (_ . (identifier) @name)
      (_ declarator: (identifier) @name)
      (_ declarator: (_ declarator: (identifier) @name))
      (pointer_declarator (array_declarator (array_declarator declarator: (identifier) @name)))
      (function_declarator declarator: (_ (_ declarator: (identifier) @name)))
    ]
    value: (_) @body)) @definition.constant
(declaration
  declarator: [
    (identifier) @name
    (_ declarator: (identifier) @name)
    (_ declarator: (_ declarator: (identifier) @name))
    (function_declarator declarator: (_ (_ declarator: (identifier) @name)))
  ]) @definition.constant
(preproc_def name: (_) @name value: (_)? @body) @definition.macro
(preproc_function_def name: (_) @name parameters: (_) @parameters value: (_)? @body) @definition.macro

(comment) @comment
[(string_literal) (char_literal)] @string
(update_expression) @group

(preproc_include path: (_) @import.module)
