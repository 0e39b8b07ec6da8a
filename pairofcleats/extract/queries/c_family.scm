; What C and C++ share.

(function_definition
  declarator: [
    (function_declarator declarator: (_) @name parameters: (_) @parameters)
    (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))
    (_ (_ (function_declarator declarator: (_) @name parameters: (_) @parameters)))
  ]) @definition.function
(declaration
  declarator: [
    (function_declarator declarator: (_) @name parameters: (_) @parameters)
    (_ (function_declarator declarator: (_) @name parameters: (_) @parameters))
  ]
  (#not-match? @name "^\\(")) @definition.function
(type_definition
  type: (_) @body
  declarator: [
    (type_identifier) @name
    (_ declarator: (type_identifier) @name)
    (function_declarator declarator: (_ (pointer_declarator declarator: (type_identifier) @name)))
  ]) @definition.type
(type_definition type: [(struct_specifier) (union_specifier) (enum_specifier)] @definition.none)
([(struct_specifier name: (_) @name body: (_)) (union_specifier name: (_) @name body: (_))] @definition.struct)
(enum_specifier name: (_) @name body: (_)) @definition.enum
(declaration
  declarator: [
    (identifier) @name
    (init_declarator declarator: [(identifier) @name (_ (identifier) @name) (_ (_ (identifier) @name))] value: (_) @body)
  ]) @definition.constant
(preproc_def name: (_) @name value: (_)? @body) @definition.macro
(preproc_function_def name: (_) @name value: (_)? @body) @definition.macro

(comment) @comment
[(string_literal) (char_literal)] @string
(update_expression) @group

(preproc_include path: (_) @import.module)
