; What JavaScript and TypeScript share.

; Definitions

([(function_declaration name: (_) @name) (generator_function_declaration name: (_) @name)] @definition.function)
(class_declaration name: (_) @name) @definition.class
(method_definition name: (_) @name) @definition.method

(variable_declarator
  name: (identifier) @name
  value: [(arrow_function) (function_expression) (generator_function)] @value) @definition.function
(variable_declarator name: (identifier) @name value: (class) @value) @definition.class
(pair
  key: [(property_identifier) (string)] @name
  value: [(arrow_function) (function_expression) (generator_function)] @value) @definition.method

; A required module is an import, not a constant.
(variable_declarator
  value: [
    (call_expression function: (identifier) @_require)
    (member_expression object: (call_expression function: (identifier) @_require))
  ]
  (#eq? @_require "require")) @definition.none
(program ([(lexical_declaration (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant)
           (variable_declaration (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant)]))
(export_statement (_ (variable_declarator name: (identifier) @name value: (_)? @body) @definition.constant))

; exports.f = ..., module.exports = ..., and A.prototype.g = ...
(expression_statement
  (assignment_expression
    left: (member_expression object: (_) @_exports property: (_) @name)
    right: [(arrow_function) (function_expression) (generator_function)] @value)
  (#any-of? @_exports "exports" "module.exports" "module" "this")) @definition.function
(expression_statement
  (assignment_expression
    left: (member_expression object: (_) @_exports property: (_) @name)
    right: (class) @value)
  (#any-of? @_exports "exports" "module.exports" "module")) @definition.class
(expression_statement
  (assignment_expression
    left: (member_expression object: [(identifier) (member_expression)] @owner property: (_) @name)
    right: [
      (arrow_function) @value
      (function_expression) @value
      (generator_function) @value
      (assignment_expression right: [(arrow_function) (function_expression)] @value)
    ])) @definition.function
(program
  (expression_statement
    (assignment_expression
      left: (member_expression object: (_) @_exports property: (_) @name)
      right: (_) @body)
    (#any-of? @_exports "exports" "module.exports")) @definition.constant)

(export_statement "default" @name value: [(arrow_function) (function_expression) (generator_function)] @value) @definition.function
(export_statement "default" @name value: (class) @value) @definition.class
(export_statement "default" @name value: (identifier)) @definition.none
(export_statement "default" @name value: (_) @body) @definition.constant

(export_statement declaration: (_) @wrapped) @wrapper
(lexical_declaration (variable_declarator) @wrapped) @wrapper
(variable_declaration (variable_declarator) @wrapped) @wrapper
(decorator) @decorator

(export_statement "default" @public value: (_))
(export_statement declaration: (_ (variable_declarator name: (identifier) @public)))
(assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @public)
  (#any-of? @_exports "exports" "module.exports" "module"))
(assignment_expression
  left: (member_expression) @_exports
  right: (object [(method_definition name: (_) @public) (pair key: (_) @public)])
  (#eq? @_exports "module.exports"))

; Fingerprints

(comment) @comment
[(string) (regex)] @string
(template_string (string_fragment) @string)
(number) @number

(parenthesized_expression ["(" ")"] @noise)
(arrow_function parameters: (formal_parameters ["(" ")"] @noise))
(new_expression arguments: (_) @noise (#eq? @noise "()"))
(pair key: (property_identifier) @string)

[
  (arrow_function) (assignment_expression) (augmented_assignment_expression) (await_expression)
  (binary_expression) (expression_statement) (new_expression) (return_statement)
  (sequence_expression) (ternary_expression) (unary_expression) (update_expression)
  (yield_expression)
] @group
(for_statement (empty_statement) @group)
(if_statement (empty_statement) @group)
(while_statement (empty_statement) @group)

; Edges

(call_expression function: [(identifier) (member_expression) (super)] @call (#not-eq? @call "require"))
(new_expression constructor: [(identifier) (member_expression)] @call)

(import_statement source: (_) @import.module)
(import_statement (import_clause (identifier) @import.default @import.alias) source: (_) @import.module)
(import_statement (import_clause (namespace_import (identifier) @import.alias)) source: (_) @import.module)
(import_statement
  (import_clause (named_imports (import_specifier name: (_) @import.name alias: (_)? @import.alias)))
  source: (_) @import.module)
(export_statement
  (export_clause (export_specifier name: (_) @import.name alias: (_)? @import.alias))
  source: (_) @import.module @import.exported)
(export_statement "*" @import.all source: (_) @import.module @import.exported)
(export_statement (namespace_export (identifier) @import.alias) source: (_) @import.module @import.exported)

(call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module) (#eq? @_require "require"))
(call_expression function: (import) arguments: (arguments . (string) @import.module))
(call_expression function: (import) arguments: (_) @deferred)
(variable_declarator
  name: [
    (identifier) @import.alias
    (object_pattern (shorthand_property_identifier_pattern) @import.name)
    (object_pattern (pair_pattern key: (_) @import.name value: (identifier) @import.alias))
  ]
  value: (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))
  (#eq? @_require "require"))
(variable_declarator
  name: (identifier) @import.alias
  value: (member_expression
    object: (call_expression function: (identifier) @_require arguments: (arguments . (string) @import.module))
    property: (_) @import.name)
  (#eq? @_require "require"))

(export_statement (export_clause (export_specifier name: (_) @export.name alias: (_)? @export.alias)) !source)
(export_statement "default" @export.default value: (identifier) @export.name)
(assignment_expression
  left: (member_expression) @_exports
  right: [
    (identifier) @export.name @export.default
    (object (shorthand_property_identifier) @export.name)
    (object (pair key: (_) @export.alias value: (identifier) @export.name))
  ]
  (#eq? @_exports "module.exports"))
(assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @export.alias)
  right: (identifier) @export.name
  (#any-of? @_exports "exports" "module.exports"))
(variable_declarator
  name: (identifier) @export.name @export.default
  value: (assignment_expression left: (_) @_exports)
  (#any-of? @_exports "exports" "module.exports"))
