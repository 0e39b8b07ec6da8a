; What is empty has its `end` for a body, so that its first member leaves its signature alone.
(class name: (_) @name !body "end" @body) @definition.class
(module name: (_) @name !body "end" @body) @definition.trait
(method name: (_) @name !body "end" @body) @definition.function
(singleton_method object: (_) @owner name: (_) @name !body "end" @body) @definition.method
(class name: (_) @name) @definition.class
(module name: (_) @name) @definition.trait
; `def self.open` and an `open` in `class << self` are both `Shelf.self.open`.
(singleton_class value: (_) @name) @definition.class
(singleton_method object: (_) @owner name: (_) @name) @definition.method
(method name: (_) @name) @definition.function
(alias name: (_) @name alias: (_) @body) @definition.field
(assignment left: [(constant) (scope_resolution)] @name right: (_) @body) @definition.constant
(operator_assignment left: (constant) @name right: (_) @body) @definition.constant
(call
  method: (identifier) @_visibility
  arguments: (argument_list . [(method) (singleton_method)] @wrapped .)
  (#any-of? @_visibility "public" "private" "protected" "private_class_method" "module_function")) @wrapper
(call
  !receiver
  method: (identifier) @_attr
  arguments: (argument_list (simple_symbol) @name @definition.field)
  (#any-of? @_attr "attr_reader" "attr_writer" "attr_accessor"))
(call
  !receiver
  method: (identifier) @_attr
  arguments: (argument_list . (simple_symbol) @wrapped .)
  (#any-of? @_attr "attr_reader" "attr_writer" "attr_accessor")) @wrapper
(call
  !receiver
  method: (identifier) @_alias
  arguments: (argument_list . (simple_symbol) @name . (_) @body)
  (#eq? @_alias "alias_method")) @definition.field

(body_statement (identifier) @section.private (#eq? @section.private "private"))
(body_statement (identifier) @section.public (#eq? @section.public "public"))
(do_block (body_statement (identifier) @_label) "end" @section.public (#eq? @_label "private"))
(body_statement (identifier) @section.protected (#eq? @section.protected "protected"))
([
  (class (body_statement (identifier) @scaffold))
  (module (body_statement (identifier) @scaffold))
  (singleton_class (body_statement (identifier) @scaffold))
] (#any-of? @scaffold "public" "protected" "private"))
(call
  !receiver
  method: (identifier) @_hides
  arguments: (argument_list (simple_symbol) @private.name)
  (#any-of? @_hides "private" "private_constant" "private_class_method"))
(call
  method: (identifier) @_hides
  arguments: (argument_list (singleton_method object: (_) @private))
  (#eq? @_hides "private_class_method"))
; A bare `private` applies to instance methods only.
[
  (class name: (_) @public)
  (module name: (_) @public)
  (singleton_class value: (_) @public)
  (singleton_method name: (_) @public)
  (assignment left: (constant) @public)
]

; A magic comment changes how the file runs.
((comment) @comment (#not-match? @comment "^#(!|\\s*frozen_string_literal:)"))
[(string) (regex) (subshell) (delimited_symbol) (character) (bare_string) (heredoc_content)] @string
; Only `<<~` ignores indentation.
((_) @_opener . (heredoc_body) @verbatim (#match? @_opener "<<~"))
; These mean something else in single quotes.
(string [(interpolation) (escape_sequence)]) @group
; A line break can end any of these.
[(element_reference) (unary) (method_parameters)] @group
((argument_list) @group (#not-match? @group "^def "))
(argument_list ["(" ")"] @noise)
(method_parameters ["(" ")"] @noise)
((method_parameters) @noise (#eq? @noise "()"))

(call
  method: (_) @callee
  (#not-match? @callee "^(require(_relative)?|autoload|include|extend|prepend|alias_method|attr_(reader|writer|accessor))$")
  (#not-match? @callee "^(public|protected|private(_constant|_class_method)?|module_function)$")) @call
(superclass [(constant) (scope_resolution)] @extends)
(superclass (call receiver: (_) @extends))
(call !receiver method: (identifier) @_mixin arguments: (argument_list [(constant) (scope_resolution)] @extends) (#any-of? @_mixin "include" "extend" "prepend"))
(call !receiver method: (identifier) @_require arguments: (argument_list . (string) @import.module) (#any-of? @_require "require" "require_relative"))
(call method: (identifier) @_autoload arguments: (argument_list (string) @import.module .) (#eq? @_autoload "autoload"))
((call method: (identifier) @_autoload) @deferred (#eq? @_autoload "autoload"))
