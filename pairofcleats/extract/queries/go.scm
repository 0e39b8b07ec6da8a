(function_declaration name: (_) @name) @definition.function
(method_declaration
  receiver: (parameter_list
    (parameter_declaration
      type: [
        (type_identifier) @owner
        (generic_type type: (_) @owner)
        (pointer_type [(type_identifier) @owner (generic_type type: (_) @owner)])
      ]))
  name: (_) @name) @definition.method
(type_spec name: (_) @name type: (struct_type (field_declaration_list) @body)) @definition.struct
(type_spec name: (_) @name type: (interface_type "{" @body)) @definition.interface
([(type_spec name: (_) @name type: (_) @body) (type_alias name: (_) @name type: (_) @body)] @definition.type)
(type_spec type: (interface_type (method_elem name: (_) @name) @definition.method))

; In `a, b int` each name is a symbol, and the rest is its parent's.
([(const_spec ",") (var_spec ",") (field_declaration ",")] @definition.none)
([(const_spec name: (identifier) @name value: (_)? @body) (var_spec name: (_) @name value: (_)? @body)] @definition.constant)
(type_spec type: (struct_type (_ (field_declaration name: (_) @name) @definition.field)))
([(const_spec name: (identifier) @name @definition.constant . ",") (const_spec "," . name: (identifier) @name @definition.constant)])
([(var_spec name: (_) @name @definition.constant . ",") (var_spec "," . name: (_) @name @definition.constant)])
(type_spec
  type: (struct_type
    (_ [(field_declaration name: (_) @name @definition.field . ",") (field_declaration "," . name: (_) @name @definition.field)])))

([
  (type_declaration [(type_spec) (type_alias)] @wrapped)
  (const_declaration (const_spec) @wrapped)
  (var_declaration (var_spec) @wrapped)
] @wrapper (#not-match? @wrapper "^\\w+\\s*\\("))

; Directives such as //go:build and //go:embed are code.
((comment) @comment (#not-match? @comment "^//go:"))
[(interpreted_string_literal) (raw_string_literal) (rune_literal)] @string
(float_literal) @number
((int_literal) @number (#match? @number "^0[xXoObB]"))
(for_clause ";" @group)
(parenthesized_expression ["(" ")"] @noise)
[(binary_expression) (unary_expression) (return_statement) (for_clause)] @group

(call_expression function: [(identifier) (selector_expression)] @call)
(type_conversion_expression type: (generic_type type: (_) @call))
(field_declaration !name type: (_) @extends)
(interface_type (type_elem . [(type_identifier) (qualified_type)] @extends .))
(import_spec name: [(package_identifier) @import.alias (blank_identifier) @import.alias (dot) @import.all]? path: (_) @import.module) @import.unordered

(short_var_declaration left: (expression_list (identifier) @binds))
(range_clause left: (expression_list (identifier) @binds))
