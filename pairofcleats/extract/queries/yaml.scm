(document (block_node (block_mapping (block_mapping_pair key: (_) @name) @definition.key)))
(document
  (block_node
    (block_mapping
      (block_mapping_pair value: (block_node (block_mapping (block_mapping_pair key: (_) @name) @definition.key))))))

(comment) @comment
[(single_quote_scalar) (double_quote_scalar) (string_scalar)] @string
(block_scalar) @verbatim
[(block_mapping_pair) (block_sequence_item)] @group
