(function_definition name: (_) @name) @definition.function
(program (variable_assignment name: (variable_name) @name value: (_)? @body) @definition.constant)
(program (declaration_command (variable_assignment name: (variable_name) @name value: (_)? @body)) @definition.constant)

; The first line chooses the interpreter, so it is code.
((comment) @comment (#not-match? @comment "^#!"))
[(string) (raw_string) (ansi_c_string) (word) (regex) (extglob_pattern) (expansion)] @string
; Only `<<-` ignores indentation.
(heredoc_redirect "<<") @string
(heredoc_redirect "<<-" (heredoc_body) @verbatim)
; White space ends each of these.
[(command) (declaration_command) (unset_command) (concatenation) (variable_assignment) (file_redirect)] @group
(function_definition ["function" "(" ")"] @noise)
[
  (program ";" @noise)
  (compound_statement ";" @noise)
  (subshell ";" @noise)
  (do_group ";" @noise)
  (if_statement ";" @noise)
  (elif_clause ";" @noise)
  (else_clause ";" @noise)
  (case_item ";" @noise)
  (while_statement ";" @noise)
  (for_statement ";" @noise)
]

(command
  name: (command_name (word) @call)
  (#not-match? @call "^(source|[.:]|true|false|return|exit|break|continue|shift)$"))
(command name: (command_name) @_source . argument: (_) @import.module (#any-of? @_source "source" "."))
