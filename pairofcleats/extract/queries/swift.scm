(class_declaration declaration_kind: "extension" @keyword name: (_) @owner) @definition.impl
(class_declaration declaration_kind: "struct" name: (_) @name) @definition.struct
(class_declaration declaration_kind: "enum" name: (_) @name) @definition.enum
(class_declaration name: (_) @name) @definition.class
(protocol_declaration name: (_) @name) @definition.interface
(function_declaration "func" . _ @name) @definition.function @parameters
(protocol_function_declaration "func" . _ @name) @definition.method @parameters
(init_declaration "init" @name) @definition.method @parameters
(deinit_declaration "deinit" @name) @definition.method
(subscript_declaration "subscript" @name (computed_property) @body) @definition.method @parameters
(property_declaration name: (pattern (simple_identifier) @name) ["=" (computed_property)] @body) @definition.constant
(property_declaration name: (pattern (simple_identifier) @name)) @definition.constant
(protocol_property_declaration name: (pattern (simple_identifier) @name)) @definition.field
(typealias_declaration "typealias" . (_) @name "=" @body) @definition.type
(modifiers (attribute) @decorator)

[(comment) (multiline_comment)] @comment
[(line_string_literal) (raw_string_literal) (regex_literal)] @string
(multi_line_string_literal) @verbatim
(control_transfer_statement) @group

(call_expression . [(simple_identifier) (navigation_expression)] @call)
(inheritance_specifier inherits_from: (_) @extends)
(import_declaration (identifier) @import.module)
