([(function_item name: (_) @name) (function_signature_item name: (_) @name)] @definition.function)
([(struct_item name: (_) @name) (union_item name: (_) @name)] @definition.struct)
(enum_item name: (_) @name) @definition.enum
(trait_item name: (_) @name) @definition.trait
(type_item name: (_) @name type: (_) @body) @definition.type
(associated_type name: (_) @name) @definition.type
([(const_item name: (_) @name value: (_)? @body) (static_item name: (_) @name value: (_)? @body)] @definition.constant)
(macro_definition name: (_) @name . ["{" "(" "["] @body) @definition.macro
(mod_item name: (_) @name) @definition.namespace
(impl_item "impl" @keyword trait: (_)? @base type: (_) @owner) @definition.impl
(attribute_item) @decorator

(impl_item trait: (_) body: (declaration_list (_ name: (_) @public)))

[(line_comment) (block_comment)] @comment
[(string_literal) (raw_string_literal) (char_literal)] @string
[(tuple_expression) (tuple_type) (tuple_pattern)] @group
(where_clause) @group

; rustfmt adds and removes the braces and commas around a single expression.
(match_arm "," @noise)
(match_arm value: (block "{" @noise . (_expression) . "}" @noise))
(closure_expression body: (block "{" @noise . (_expression) . "}" @noise))
(closure_expression) @group
(match_arm) @group

(call_expression function: [(identifier) (scoped_identifier) (field_expression) (generic_function)] @call)
(macro_invocation "!" @callee) @call
(impl_item trait: (_) @extends)
(trait_item bounds: (trait_bounds [(type_identifier) (scoped_type_identifier) (generic_type)] @extends))
(use_declaration (visibility_modifier) @import.exported argument: (_) @import.module @import.tree (#eq? @import.exported "pub"))
(use_declaration argument: (_) @import.module @import.tree)
(extern_crate_declaration name: (_) @import.module alias: (_)? @import.alias)
