(document (block_node (block_mapping (block_mapping_pair key: (_) @name) @definition.key)))
(document
  (block_node
    (block_mapping
      (block_mapping_pair value: (block_node (block_mapping (block_mapping_pair key: (_) @name) @definition.key))))))
(document
  (block_node
    (block_mapping (block_mapping_pair value: (flow_node (flow_mapping (flow_pair key: (_) @name) @definition.key))))))

(comment) @comment
[(single_quote_scalar) (double_quote_scalar)] @scalar
; Many readers take these for booleans unless they are quoted.
((string_scalar) @scalar (#not-match? @scalar "^(?i:yes|no|on|off)$"))
(block_scalar ">") @scalar
(block_scalar "|") @verbatim
[(block_mapping_pair) (block_sequence_item)] @entry
