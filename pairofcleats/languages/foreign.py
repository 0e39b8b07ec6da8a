"""Tells templates, and files of another format under a known ending, from broken code."""

import re

from pairofcleats.languages.catalog import sort_of

_OPENING = re.compile(
    rb"(?i)\s*<(?:\?xml|\?hh|!doctype|html)\b|#![^\n]*\b(?:zsh|fish|t?csh|ksh|perl|expect|awk)\b"
)
_TEMPLATE = re.compile(
    rb"\{%-? *(?:if|for|set|raw|block|include|extends|macro)\b[^\n]*%\}|\{\{-? *cookiecutter\."
    rb"|(?m:^[ \t]*(?:\{\{-? *(?:if|range|define|with|end|include)\b|<%[^\n]*%>))"
)
_PLACEHOLDER = re.compile(rb"(?<!\$)\{\{[^\n]*\}\}|<%[^\n]*%>|\{%[^\n]*%\}")
_OBJECTIVE_C = re.compile(rb"(?m)^@(?:interface|protocol|implementation)\b")


def is_foreign(text: bytes, language: str, unreadable: bytes) -> bool:
    """For a file that does not parse. `unreadable` is the text of the parts at fault."""
    if _OPENING.match(text):
        return True
    if sort_of(language) == "data":
        return _PLACEHOLDER.search(unreadable) is not None
    is_objective = language == "header" and _OBJECTIVE_C.search(text)
    return bool(is_objective or _TEMPLATE.search(unreadable))
