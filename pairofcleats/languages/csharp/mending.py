"""Valid C# that the grammar rejects."""

import re
from collections.abc import Iterator

from pairofcleats.languages.conditions import one_branch
from pairofcleats.languages.mending import (
    CHARACTER,
    QUOTED,
    SLASH_COMMENT,
    as_name,
    blanked,
    hide,
    mended,
)

_CONDITION = re.compile(rb"(?m)^[ \t]*#[ \t]*(?:if|elif|else|endif)\b(?:(?!//).)*")
_STRING = rb'(?P<quotes>"{3,}+)(?s:.*?)(?:(?P=quotes)|\Z)|@\$?"(?:""|[^"])*+"?|%b|%b' % (
    QUOTED,
    CHARACTER,
)
_MENDS = (
    # These are names wherever no operand or declaration follows.
    as_name(rb"\b(async|await)\s*+(?:[),;.?:=&|\]}]|!=|is\b)"),
    as_name(rb"\b(and|or|not)(?: ?(?:&&|\|\||[,;)])|\.\w)"),
    # *next++ = 0
    hide(rb"[;{}):]\s*+\*\w++(\+\+|--)\s*+[-+|&^]?=(?!=)"),
)


def attempts(text: bytes) -> Iterator[bytes]:
    """The grammar skips what is under `#else`. Without the conditions, it reads every branch."""
    every_branch = _CONDITION.sub(blanked, text)
    yield every_branch
    yield mended(every_branch, SLASH_COMMENT, _STRING, _MENDS)
    yield _CONDITION.sub(blanked, mended(text, SLASH_COMMENT, _STRING, (one_branch, *_MENDS)))
    yield text
