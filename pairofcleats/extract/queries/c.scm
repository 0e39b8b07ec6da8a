; A prototype in a source file offers nothing to other files.
(declaration
  declarator: [
    (function_declarator declarator: (identifier) @private)
    (_ (function_declarator declarator: (identifier) @private))
  ])

(call_expression function: [(identifier) (field_expression)] @call)
