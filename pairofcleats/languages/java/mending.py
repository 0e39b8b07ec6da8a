"""Valid Java that the grammar rejects."""

import re

from pairofcleats.languages.mending import (
    BRACKETS,
    CHARACTER,
    QUOTED,
    SLASH_COMMENT,
    Draft,
    as_name,
    hide,
    mending,
)

_ANNOTATION = rb"@\w++(?:\.\w++)*+(?:%b)?+" % BRACKETS
_PATTERN = rb"(?:final\s++)?[\w.]++(?:<[^;(){}]{0,200}?>)?(?:\[\])*+(?:\s*+%b|\s++\w++)" % BRACKETS


def _patterns(draft: Draft) -> None:
    """The grammar takes one pattern a label, with no modifiers and no qualified record."""
    for match in draft.find(
        rb"\bcase\s++(%b)((?:\s*+,\s*+%b)*+)|\binstanceof\s++([\w.]++(?:<[^;(){}]{0,200}>)?%b)"
        % (_PATTERN, _PATTERN, BRACKETS)
    ):
        if match[2]:
            draft.blank(*match.span(2))
        start, end = match.span(1 if match[1] else 3)
        for word in re.compile(rb"\bfinal\b|@[\w.]++").finditer(match.string, start, end):
            draft.blank(*word.span())
        record = re.compile(rb"(?<![\w.])[\w.]++(?=(?:<[^()]{0,200}>)?\s*\()")
        for name in record.finditer(match.string, start, end):
            draft.write(name.start(), name[0].replace(b".", b"_"))


attempts = mending(
    SLASH_COMMENT,
    rb'"""(?:\\(?s:.)|(?!""")[^\\])*+(?:""")?|%b|%b' % (QUOTED, CHARACTER),
    _patterns,
    # Statements before super().
    as_name(rb"[;}]\s*+(super|this)\s*+\("),
    # String @Nullable ... names
    hide(rb"((?:%b\s*+){1,9}+)\.\.\." % _ANNOTATION),
    hide(rb"^import\s++(module)\s++\w"),
)
