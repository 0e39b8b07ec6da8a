(function_definition name: (_) @name) @definition.function
(program (variable_assignment name: (variable_name) @name value: (_)? @body) @definition.constant)
(program (declaration_command . (variable_assignment name: (variable_name) @name value: (_)? @body)) @definition.constant)

; The first line chooses the interpreter, so it is code.
((comment) @comment (#not-match? @comment "^#!"))
[(string) (raw_string) (ansi_c_string) (heredoc_body) (word)] @string
[(command) (concatenation) (variable_assignment)] @group
(program ";" @noise)
(compound_statement ";" @noise)
(do_group ";" @noise)
(if_statement ";" @noise)
(while_statement ";" @noise)
(for_statement ";" @noise)

(command name: (command_name (word) @call) (#not-any-of? @call "source" "."))
(command name: (command_name) @_source . argument: (_) @import.module (#any-of? @_source "source" "."))
