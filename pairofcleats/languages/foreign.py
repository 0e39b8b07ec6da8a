"""Tells templates, and files of another format under a known ending, from broken code."""

import re

from pairofcleats.languages.catalog import sort_of

_OPENING = re.compile(
    rb"(?i)\s*<(?:\?xml|\?hh|!doctype|html)\b|#![^\n]*\b(?:zsh|fish|t?csh|ksh|perl|expect|awk)\b"
)
# Only a line's first opening is tried, or a long line would take quadratic time.
_PAIR = rb"^(?>.*?%b).*%b"
_TEMPLATE = re.compile(
    _PAIR % (rb"\{%-? *(?:if|for|set|raw|block|include|extends|macro)\b", rb"%\}")
    + rb"|\{\{-? *cookiecutter\.|^[ \t]*(?:\{\{-? *(?:if|range|define|with|end|include)\b|<%.*%>)",
    re.MULTILINE,
)
_MARKS = ((rb"(?<!\$)\{\{", rb"\}\}"), (b"<%", b"%>"), (rb"\{%", rb"%\}"))
_PLACEHOLDER = re.compile(b"|".join(_PAIR % each for each in _MARKS), re.MULTILINE)
_OBJECTIVE_C = re.compile(rb"(?m)^@(?:interface|protocol|implementation)\b")


def is_foreign(text: bytes, language: str, unreadable: bytes) -> bool:
    """For a file that does not parse. `unreadable` is the text of the parts at fault."""
    if _OPENING.match(text):
        return True
    if sort_of(language) == "data":
        return _PLACEHOLDER.search(unreadable) is not None
    is_objective = language == "header" and _OBJECTIVE_C.search(text)
    return bool(is_objective or _TEMPLATE.search(unreadable))
