; Using a component is calling it.
(jsx_opening_element name: (_) @call (#match? @call "^[A-Z]"))
(jsx_self_closing_element name: (_) @call (#match? @call "^[A-Z]"))

(jsx_text) @text
((jsx_expression) @text (#any-of? @text "{\" \"}" "{' '}"))
