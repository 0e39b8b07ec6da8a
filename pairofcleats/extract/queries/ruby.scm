(class name: (_) @name) @definition.class
(module name: (_) @name) @definition.trait
([(method name: (_) @name) (singleton_method name: (_) @name)] @definition.function)
(assignment left: (constant) @name right: (_) @body) @definition.constant
(call method: (identifier) @_visibility arguments: (argument_list . (method) @wrapped .) (#any-of? @_visibility "private" "protected")) @wrapper

(body_statement (identifier) @section.private (#eq? @section.private "private"))
(body_statement (identifier) @section.public (#any-of? @section.public "public" "protected"))

(comment) @comment
[(string) (regex) (subshell) (delimited_symbol) (character)] @string
(heredoc_body) @verbatim
(argument_list) @group

(call method: (_) @callee (#not-any-of? @callee "require" "require_relative" "include" "extend" "private" "protected")) @call
(superclass (_) @extends)
(call !receiver method: (identifier) @_mixin arguments: (argument_list [(constant) (scope_resolution)] @extends) (#any-of? @_mixin "include" "extend" "prepend"))
(call !receiver method: (identifier) @_require arguments: (argument_list . (string) @import.module) (#any-of? @_require "require" "require_relative"))
