; Local variables, wherever their block is.
(statements (property_declaration) @definition.none)

(class_declaration
  declaration_kind: "extension" @keyword
  name: (_) @owner
  . (inheritance_specifier)? @base) @definition.impl
(class_declaration declaration_kind: "struct" name: (_) @name) @definition.struct
(class_declaration declaration_kind: "enum" name: (_) @name) @definition.enum
(class_declaration name: (type_identifier) @name) @definition.class
(protocol_declaration name: (_) @name) @definition.interface
(function_declaration "func" . _ @name) @definition.function @parameters
(protocol_function_declaration "func" . _ @name) @definition.method @parameters
(init_declaration "init" @name) @definition.method @parameters
(deinit_declaration "deinit" @name) @definition.method
(subscript_declaration "subscript" @name (computed_property) @body) @definition.method @parameters
(macro_declaration (simple_identifier) @name definition: (_)? @body) @definition.macro @parameters
(property_declaration
  name: (pattern (simple_identifier) @name)
  ["=" (computed_property) (willset_didset_block)] @body) @definition.constant
(property_declaration name: (pattern (simple_identifier) @name)) @definition.constant
(protocol_property_declaration name: (pattern (simple_identifier) @name)) @definition.field
(enum_entry name: (simple_identifier) @name @definition.constant . "=" @body)
(enum_entry name: (simple_identifier) @name @definition.constant)
(enum_entry name: (simple_identifier) @wrapped) @wrapper
(typealias_declaration "typealias" . (_) @name "=" @body) @definition.type
(associatedtype_declaration "associatedtype" . (_) @name) @definition.type
(modifiers (attribute) @decorator)
; `private(set)` does not make a property private.
(visibility_modifier "set") @decorator

(enum_entry name: (simple_identifier) @public)
(class_declaration
  (modifiers (visibility_modifier "public"))
  declaration_kind: "extension"
  body: (_ "{" @section.public))

; The first line of a manifest chooses the compiler's mode.
([(comment) (multiline_comment)] @comment (#not-match? @comment "^//\\s*swift-tools-version"))
[(line_string_literal) (regex_literal)] @string
((raw_string_literal) @string (#not-match? @string "^#+\"\"\"\n"))
((raw_string_literal) @verbatim (#match? @verbatim "^#+\"\"\"\n"))
(multi_line_string_literal) @verbatim
; A line break or a space can end any of these.
[(control_transfer_statement) (value_arguments) (prefix_expression)] @group

; The grammar reads `a + f(x)` as a call of `a + f`, of which the last name is the one called.
(call_expression . (_) @call (call_suffix [(value_arguments "(") (lambda_literal)]) (#not-eq? @call "defer"))
(constructor_expression constructed_type: (user_type) @call)
(inheritance_specifier inherits_from: (_) @extends)
(import_declaration (identifier) @import.module)
