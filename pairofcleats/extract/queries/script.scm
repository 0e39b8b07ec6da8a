; What JavaScript and TypeScript share.

; Definitions

([(function_declaration name: (_) @name) (generator_function_declaration name: (_) @name)] @definition.function)
(class_declaration name: (_) @name) @definition.class
(class_body (method_definition name: (_) @name) @definition.method)

(variable_declarator
  name: (identifier) @name
  value: [
    (arrow_function) @value
    (function_expression) @value
    (generator_function) @value
    (assignment_expression right: [(arrow_function) (function_expression)] @value)
    (parenthesized_expression (assignment_expression right: [(arrow_function) (function_expression)] @value))
  ]) @definition.function
(variable_declarator name: (identifier) @name value: (class) @value) @definition.class

; A required module is an import, not a constant.
(variable_declarator
  value: [
    (call_expression function: (identifier) @_require)
    (member_expression object: (call_expression function: (identifier) @_require))
  ]
  (#eq? @_require "require")) @definition.none
(program ([(lexical_declaration (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant)
           (variable_declaration (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant)]))
(export_statement declaration: (_ (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant))
(export_statement
  declaration: (_
    (variable_declarator
      name: [
        (object_pattern (shorthand_property_identifier_pattern) @name @export.name @definition.constant)
        (object_pattern (pair_pattern value: (identifier) @name @export.name) @definition.constant)
        (array_pattern (identifier) @name @export.name @definition.constant)
      ])))

(expression_statement
  (call_expression
    function: [
      (identifier) @_runner
      (member_expression object: (identifier) @_runner)
      (call_expression function: (member_expression object: (identifier) @_runner))
    ]
    arguments: (arguments . [(string) (template_string)] @name [(arrow_function) (function_expression)] @value))
  (#any-of? @_runner "describe" "context" "suite" "it" "test")) @definition.test

; defineGetter(request, "host", function host() {...})
(program
  (expression_statement
    (call_expression arguments: (arguments (string) . (function_expression name: (_) @name) @value .))) @definition.function)

; export default ...

(export_statement "default" @name @export.name value: [(arrow_function) (function_expression) (generator_function)] @value) @definition.function
(export_statement "default" @name @export.name value: (class) @value) @definition.class
(export_statement "default" @export.default value: (identifier) @export.name) @definition.none
(export_statement "default" @name @export.name value: (_) @body (#not-match? @body "^[\\w$]+$")) @definition.constant
(export_statement "default" @name @export.name value: [(number) (true) (false) (null)] @body) @definition.constant

; module.exports = ...

(expression_statement
  (assignment_expression
    left: (_) @_exports
    right: [
      (function_expression name: (_) @name @export.name) @value
      (assignment_expression right: (function_expression name: (_) @name @export.name) @value)
    ]) @export.default
  (#any-of? @_exports "exports" "module.exports")) @definition.function
(expression_statement
  (assignment_expression left: (_) @_exports @export.default right: (class name: (_) @name @export.name) @value)
  (#eq? @_exports "module.exports")) @definition.class
(expression_statement
  (assignment_expression
    left: (_) @name @default @export.name
    right: [
      (arrow_function) @value
      (function_expression !name) @value
      (generator_function) @value
      (assignment_expression right: [(arrow_function) (function_expression !name)] @value)
    ])
  (#any-of? @name "exports" "module.exports")) @definition.function
(expression_statement
  (assignment_expression left: (_) @name @default @export.name right: (class !name) @value)
  (#eq? @name "module.exports")) @definition.class
(expression_statement
  (assignment_expression
    left: (_) @name @default @export.name
    right: [(array) (call_expression) (member_expression) (new_expression) (string)] @body)
  (#eq? @name "module.exports")
  (#not-match? @body "^require\\([^()]*\\)$")) @definition.constant
(assignment_expression
  left: (member_expression) @_exports
  right: (object
    [
      (method_definition name: (_) @name @export.name)
      (pair key: (_) @name @export.name value: [(arrow_function) (function_expression) (generator_function)] @value)
    ] @definition.function)
  (#eq? @_exports "module.exports"))
(assignment_expression
  left: (member_expression) @_exports
  right: (object (pair key: [(property_identifier) (string)] @name @export.name value: (_) @body) @definition.constant)
  (#eq? @_exports "module.exports")
  (#not-match? @body "^[A-Za-z_$][\\w$]*$"))
(assignment_expression
  left: (member_expression) @_exports
  right: (object (pair key: (_) @name @export.name value: [(true) (false) (null)] @body) @definition.constant)
  (#eq? @_exports "module.exports"))

; exports.f = ...

(expression_statement
  (assignment_expression
    left: (member_expression object: (_) @_exports property: (_) @name)
    right: [
      (arrow_function) @value
      (function_expression) @value
      (generator_function) @value
      (assignment_expression right: [(arrow_function) (function_expression)] @value)
    ])
  (#any-of? @_exports "exports" "module.exports" "this")) @definition.function
(expression_statement
  (assignment_expression left: (member_expression object: (_) @_exports property: (_) @name) right: (class) @value)
  (#any-of? @_exports "exports" "module.exports")) @definition.class
(expression_statement (assignment_expression right: (identifier))) @definition.none
; Compilers start a file by setting each export to `void 0`.
(program
  (expression_statement
    (assignment_expression left: (member_expression object: (_) @_exports property: (_) @name) right: (_) @body)
    (#any-of? @_exports "exports" "module.exports")
    (#not-match? @body "^(exports\\.[\\w$]+\\s*=\\s*)*void 0$")) @definition.constant)

; A.prototype.g = ..., A.g = ..., and the methods of object literals

(expression_statement
  (assignment_expression
    left: (member_expression object: (member_expression object: (_) @owner property: (_) @_prototype) property: (_) @name)
    right: [
      (arrow_function) @value
      (function_expression) @value
      (generator_function) @value
      (assignment_expression right: [(arrow_function) (function_expression)] @value)
    ])
  (#eq? @_prototype "prototype")) @definition.function
(expression_statement
  (assignment_expression
    left: (member_expression object: [(identifier) (member_expression)] @owner property: (_) @name)
    right: [
      (arrow_function) @value
      (function_expression) @value
      (generator_function) @value
      (assignment_expression right: [(arrow_function) (function_expression)] @value)
    ])) @definition.function @member
(program
  (expression_statement
    (assignment_expression left: (member_expression object: (identifier) @owner property: (_) @name) right: (object) @body)
    (#not-match? @name "^(exports|prototype)$")) @definition.field)
(assignment_expression
  left: (member_expression object: (_) @owner property: (_) @_prototype)
  right: (object [(method_definition name: (_) @name) (pair key: (_) @name value: [(arrow_function) (function_expression) (generator_function)] @value)] @definition.method)
  (#eq? @_prototype "prototype"))
(arguments
  . (member_expression object: (_) @owner property: (_) @_prototype)
  . (object [(method_definition name: (_) @name) (pair key: (_) @name value: [(arrow_function) (function_expression) (generator_function)] @value)] @definition.method)
  (#eq? @_prototype "prototype"))
(object [(method_definition name: (_) @name) (pair key: (_) @name value: [(arrow_function) (function_expression) (generator_function)] @value)] @definition.method @member)
(pair
  key: (_) @name
  value: (object [(method_definition) (pair value: [(arrow_function) (function_expression)])]) @body) @definition.field @member

; An object that is passed to a function, or returned by one, is not what the constant holds.
[
  (variable_declarator value: (object [(method_definition name: (_) @public) (pair key: (_) @public)]))
  (export_statement value: (object [(method_definition name: (_) @public) (pair key: (_) @public)]))
  (assignment_expression right: (object [(method_definition name: (_) @public) (pair key: (_) @public)]))
  (pair value: (object [(method_definition name: (_) @public) (pair key: (_) @public)]))
]

(export_statement declaration: (_) @wrapped) @wrapper
(lexical_declaration (variable_declarator) @wrapped) @wrapper
(variable_declaration (variable_declarator) @wrapped) @wrapper
(decorator) @decorator

; Fingerprints

(comment) @comment
(string) @string
(regex_pattern) @exact
(template_string (string_fragment) @exact)
(number) @number

(parenthesized_expression ["(" ")"] @noise)
(arrow_function parameters: (formal_parameters ["(" ")"] @noise))
(new_expression arguments: (_) @noise (#eq? @noise "()"))
(pair key: (property_identifier) @string)
(pair_pattern key: (property_identifier) @string)

[
  (arrow_function) (assignment_expression) (augmented_assignment_expression) (await_expression)
  (binary_expression) (new_expression)
  (sequence_expression) (ternary_expression) (unary_expression) (update_expression)
  (yield_expression)
] @group
[(expression_statement) (return_statement)] @statement
(arrow_function parameters: (_) @group)
(arrow_function parameter: (_) @group)
(for_statement [(empty_statement) ";"] @group)
(for_in_statement (empty_statement) @group)
(if_statement (empty_statement) @group)
(else_clause (empty_statement) @group)
(while_statement (empty_statement) @group)
(arrow_function body: (parenthesized_expression (object) @group))
; (a?.b).c is not a?.b.c.
(member_expression object: (parenthesized_expression (member_expression (optional_chain)) @group))

; Edges

(call_expression function: [(identifier) (member_expression) (super)] @call (#not-eq? @call "require"))
(new_expression constructor: [(identifier) (member_expression)] @call)

(import_statement source: (_) @import.module)
(import_statement (import_clause (identifier) @import.default @import.alias) source: (_) @import.module)
(import_statement (import_clause (namespace_import (identifier) @import.alias)) source: (_) @import.module)
(import_statement
  (import_clause (named_imports (import_specifier name: _ @import.name alias: (_)? @import.alias)))
  source: (_) @import.module)
(export_statement
  (export_clause (export_specifier name: _ @import.name !alias))
  source: (_) @import.module @import.exported)
(export_statement
  (export_clause (export_specifier name: _ @import.name alias: _ @import.alias))
  source: (_) @import.module @import.exported)
(export_statement "*" @import.all source: (_) @import.module @import.exported)
(export_statement (namespace_export [(identifier) (string) "default"] @import.alias) source: (_) @import.module @import.exported)

(assignment_expression
  left: (member_expression) @_exports @import.all @import.exported
  right: [
    (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))
    (object (spread_element (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))))
  ]
  (#eq? @_exports "module.exports")
  (#eq? @_require "require"))
(assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @import.alias @import.exported)
  right: [
    (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))
    (member_expression
      object: (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))
      property: (_) @import.name)
  ]
  (#any-of? @_exports "exports" "module.exports")
  (#eq? @_require "require"))
(call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module) (#eq? @_require "require"))
(call_expression function: (import) arguments: (arguments . (string) @import.module))
(call_expression function: (import) arguments: (_) @deferred)
(variable_declarator
  name: [
    (identifier) @import.alias
    (object_pattern (shorthand_property_identifier_pattern) @import.name)
    (object_pattern (pair_pattern key: (_) @import.name value: (identifier) @import.alias))
  ]
  value: [
    (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))
    (await_expression (call_expression function: (import) @_require arguments: (arguments . (string) @import.module)))
  ]
  (#any-of? @_require "require" "import"))
(variable_declarator
  name: (identifier) @import.alias
  value: (member_expression
    object: (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))
    property: (_) @import.name)
  (#eq? @_require "require"))

; Exports. Those that define a symbol without a name of its own are among the definitions.

(program (export_statement) @export.list)
(program (export_statement (export_clause (export_specifier name: (_) @export.name !alias)) !source))
(program (export_statement (export_clause (export_specifier name: (_) @export.name alias: _ @export.alias)) !source))
(program
  (export_statement
    "default"? @export.default
    declaration: [(_ name: (_) @export.name) (_ (variable_declarator name: (identifier) @export.name))]))
(assignment_expression
  left: (member_expression) @_exports
  right: [
    (identifier) @export.name @export.default
    (assignment_expression right: (identifier) @export.name @export.default)
    (object (shorthand_property_identifier) @export.name)
    (object (pair key: (_) @export.alias value: (identifier) @export.name))
  ]
  (#eq? @_exports "module.exports"))
(assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @export.alias)
  right: (identifier) @export.name
  (#any-of? @_exports "exports" "module.exports"))
(assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @export.name)
  right: (_) @_value
  (#any-of? @_exports "exports" "module.exports")
  (#not-match? @_value "^([A-Za-z_$][\\w$]*|(exports\\.[\\w$]+\\s*=\\s*)*void 0)$"))
(assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @export.name)
  right: [(true) (false) (null) (undefined)]
  (#any-of? @_exports "exports" "module.exports"))
(variable_declarator
  name: (identifier) @export.name @export.default
  value: [(assignment_expression left: (_) @_exports) (parenthesized_expression (assignment_expression left: (_) @_exports))]
  (#any-of? @_exports "exports" "module.exports"))

(variable_declarator name: (identifier) @binds)
(shorthand_property_identifier_pattern) @binds
(arrow_function parameter: (identifier) @binds)
