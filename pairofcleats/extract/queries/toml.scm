(table "[" . (_) @name "]" @body) @definition.key
(table_array_element "[[" . (_) @name "]]" @body) @definition.key
(document (pair . (_) @name) @definition.key)
(table (pair . (_) @name) @definition.key)
(table_array_element (pair . (_) @name) @definition.key)

(comment) @comment
((string) @string (#match? @string "^\""))
((string) @raw (#match? @raw "^'"))
