([(function_item name: (_) @name) (function_signature_item name: (_) @name)] @definition.function)
; The fields of a tuple struct are its signature.
(struct_item name: (_) @name body: (ordered_field_declaration_list) ";" @body) @definition.struct
([(struct_item name: (_) @name) (union_item name: (_) @name)] @definition.struct)
(enum_item name: (_) @name) @definition.enum
(enum_variant name: (_) @name value: (_)? @body) @definition.constant
(struct_item body: (field_declaration_list (field_declaration name: (_) @name) @definition.field))
(trait_item name: (_) @name) @definition.trait
(type_item name: (_) @name type: (_) @body) @definition.type
(associated_type name: (_) @name) @definition.type
([(const_item name: (_) @name value: (_)? @body) (static_item name: (_) @name value: (_)? @body)] @definition.constant)
(macro_definition name: (_) @name . ["{" "(" "["] @body) @definition.macro
(mod_item name: (_) @name) @definition.namespace
(impl_item
  "impl" @keyword
  trait: (_)? @base
  type: [
    (generic_type type: (_) @owner)
    (reference_type type: [(type_identifier) @owner (generic_type type: (_) @owner)])
    (dynamic_type trait: (type_identifier) @owner)
  ]) @definition.impl
(impl_item "impl" @keyword trait: (_)? @base type: (_) @owner) @definition.impl
(attribute_item) @decorator

(impl_item trait: (_) body: (declaration_list (_ name: (_) @public)))
(enum_variant name: (_) @public)
((attribute_item (attribute . (identifier) @_export))
  . [(attribute_item) (line_comment)]*
  . (macro_definition name: (_) @public)
  (#eq? @_export "macro_export"))

[(line_comment) (block_comment)] @comment
[(string_literal) (raw_string_literal) (char_literal)] @string
[(tuple_expression) (tuple_type) (tuple_pattern)] @group
(where_clause) @group
; The grammar does not know every token that a macro may take, such as `~`.
(macro_invocation (token_tree) @opaque)
(macro_definition) @opaque

; rustfmt adds and removes these as lines wrap.
(match_arm "," @noise)
(match_arm value: (block ["{" "}"] @noise))
(closure_expression body: (block ["{" "}"] @noise))
(expression_statement [(return_expression) (break_expression) (continue_expression)] ";" @noise)
[(return_expression) (break_expression)] @group
(closure_expression) @group
(match_arm) @group

(call_expression function: [(identifier) (scoped_identifier) (field_expression) (generic_function)] @call)
(macro_invocation "!" @callee) @call
; A macro's arguments are only tokens, in which a name before a bracket is taken for a call.
(macro_invocation
  [
    (token_tree (identifier) . (token_tree . "(" @arguments))
    (token_tree (token_tree (identifier) . (token_tree . "(" @arguments)))
    (token_tree (token_tree (token_tree (identifier) . (token_tree . "(" @arguments))))
  ])
(impl_item trait: (_) @extends)
(trait_item bounds: (trait_bounds [(type_identifier) (scoped_type_identifier) (generic_type)] @extends))
(use_declaration (visibility_modifier) @import.exported argument: (_) @import.module @import.tree (#eq? @import.exported "pub"))
(use_declaration argument: (_) @import.module @import.tree) @import.unordered
(extern_crate_declaration (visibility_modifier) @import.exported name: (_) @import.module alias: (_)? @import.alias (#eq? @import.exported "pub"))
(extern_crate_declaration name: (_) @import.module alias: (_)? @import.alias) @import.unordered

(let_declaration pattern: (identifier) @binds)
(closure_parameters (identifier) @binds)
