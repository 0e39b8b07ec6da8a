; Definitions

(function_definition name: (_) @name) @definition.function
(class_definition name: (_) @name) @definition.class
(type_alias_statement left: (type [(identifier) @name (generic_type (identifier) @name)]) right: (_) @body) @definition.type
(decorator) @decorator

(module (expression_statement (assignment left: (identifier) @name right: (_)? @body) @definition.constant))
(class_definition
  body: (block (expression_statement (assignment left: (identifier) @name right: (_)? @body) @definition.constant)))

; Assignments under a top-level `if` or `try`.
(module
  [
    (if_statement [
      (block (expression_statement (assignment left: (identifier) @name right: (_)? @body) @definition.constant))
      (_ (block (expression_statement (assignment left: (identifier) @name right: (_)? @body) @definition.constant)))
    ])
    (try_statement [
      (block (expression_statement (assignment left: (identifier) @name right: (_)? @body) @definition.constant))
      (_ (block (expression_statement (assignment left: (identifier) @name right: (_)? @body) @definition.constant)))
    ])
  ])

; Fingerprints

(comment) @comment
(module . (comment)* . (expression_statement . [(string) (concatenated_string)] .) @comment)
(function_definition body: (block . (expression_statement . [(string) (concatenated_string)] .) @comment))
(class_definition body: (block . (expression_statement . [(string) (concatenated_string)] .) @comment))

(string) @string
(interpolation) @hole
(interpolation "=") @verbatim
(format_specifier) @verbatim
(float) @number
((integer) @number (#match? @number "^0[xXoObB]"))
(block) @block

(parenthesized_expression ["(" ")"] @noise)
(tuple ["(" ")"] @noise)
(tuple_pattern ["(" ")"] @noise)
(import_from_statement ["(" ")"] @noise)
(with_clause ["(" ")"] @noise)
(class_definition superclasses: (_) @noise (#eq? @noise "()"))

[
  (await) (boolean_operator) (comparison_operator) (conditional_expression)
  (expression_list) (import_from_statement) (lambda) (named_expression) (not_operator)
  (pattern_list) (return_statement) (tuple) (unary_operator) (with_clause) (yield)
] @group
(tuple_pattern ",") @group

; In an annotation, `|` parses in another way once it is in brackets. So it nests only where it must.
(binary_operator operator: ["+" "-" "*" "/" "//" "%" "**" "@" "<<" ">>" "&" "^"]) @group
(attribute object: (parenthesized_expression (binary_operator operator: "|") @group))
(subscript value: (parenthesized_expression (binary_operator operator: "|") @group))
(call function: (parenthesized_expression (binary_operator operator: "|") @group))

; Statements that would read as part of the one before, if it were not for the line break.
(expression_statement . [(parenthesized_expression) (list) (string) (concatenated_string)] .) @group

; x[a,] is not x[a].
(subscript value: (_) . subscript: (_) . "," @string . "]")

; Edges

(call function: [(identifier) (attribute)] @call)
(class_definition superclasses: (argument_list [(identifier) (attribute) (subscript)] @extends))

(assignment left: [(identifier) (attribute)] @binds)
(pattern_list [(identifier) (attribute)] @binds)
(tuple_pattern (identifier) @binds)
(for_statement left: (identifier) @binds)
(for_in_clause left: (identifier) @binds)
(as_pattern_target (identifier) @binds)
(lambda_parameters (identifier) @binds)

(import_statement name: (dotted_name) @import.module)
(import_statement name: (aliased_import name: (_) @import.module alias: (_) @import.alias))
(import_from_statement module_name: (_) @import.module name: (dotted_name) @import.name)
(import_from_statement
  module_name: (_) @import.module
  name: (aliased_import name: (_) @import.name alias: (_) @import.alias))
(import_from_statement module_name: (_) @import.module (wildcard_import) @import.all)
(if_statement condition: [(identifier) (attribute)] @_test consequence: (_) @deferred (#match? @_test "TYPE_CHECKING$"))

(assignment left: (identifier) @_all right: [(list) (tuple) (expression_list)] @export.list (#eq? @_all "__all__"))
(assignment
  left: (identifier) @_all
  right: [(_ (string) @export.name) (binary_operator (_ (string) @export.name))]
  (#eq? @_all "__all__"))
(augmented_assignment left: (identifier) @_all right: (_ (string) @export.name) (#eq? @_all "__all__"))
