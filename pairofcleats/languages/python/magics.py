"""IPython's additions to Python: magics, shell commands, requests for help and a quieting `;`."""

import re
from collections.abc import Iterable

from msgspec import structs
from tree_sitter import Node

from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reading, Syntax

_REST = rb"(?:\\\n|[,(\[]\n[ \t]|[^\n])*+"
# The commands that work without their `%`, where what follows could not be Python.
_BARE = rb"(?:pip|conda|cd|ls|cat|cp|mv|rm|mkdir|run|time|timeit|load_ext|matplotlib|env)"
_MAGIC = re.compile(
    rb"[ \t]*+(?:(?:[\w.,()\[\]* \t]{1,200}+=[ \t]*+(?=[%%!]))?([%%!?]%b)" % _REST
    + rb"|(%b +(?!(?:if|in|is|and|or|not)\b)(?:[\w~$\"']|[-./]\S)%b)" % (_BARE, _REST)
    + rb"|([\w.*\[\]]++\?\??)[ \t]*(?![^\n]))"
)
_LEXEME = re.compile(
    rb"(?s)[][(){}\n]|\\\n|#[^\n]*"
    rb"""|('''|\"\"\")(?:\\.|(?!\1)[^\\])*+(?:\1)?|(["'])(?:\\.|(?!\2)[^\\\n])*+(?:\2)?"""
)
_LINE_END = re.compile(rb"(?:[ \t\f]|\\\n)*+(?:[#\n]|\Z)")


def with_magics(syntax: Syntax) -> Syntax:
    def attempts(text: bytes) -> Iterable[bytes]:
        return syntax.attempts(_as_names(text))

    def verify(text: bytes) -> object:
        return syntax.verify and syntax.verify(_as_names(text))

    rules = {**syntax.rules, ";": _semicolon}
    return structs.replace(syntax, attempts=attempts, verify=verify, rules=rules)


def _semicolon(node: Node, parent: Node, notes: Notes) -> Reading:
    """At the end of a cell it hides the output, and any line may be the last of its cell."""
    return b";" if _LINE_END.match(notes.text, node.end_byte) else None


def _as_names(text: bytes) -> bytes:
    """The grammar sees a name for each magic, and so all of its real text counts."""
    mended, at, depth, starts_line = bytearray(text), 0, 0, True
    while True:
        if starts_line and (magic := _MAGIC.match(text, at)):
            start, at = magic.span(magic.lastindex or 0)
            first, *others = text[start:at].split(b"\n")
            mended[start:at] = b"\n".join([b"_" * len(first), *(b" " * len(o) for o in others)])
        found = _LEXEME.search(text, at)
        if found is None:
            return bytes(mended)
        at, lexeme = found.end(), found[0]
        depth = max(0, depth + (lexeme in b"([{") - (lexeme in b")]}"))
        starts_line = lexeme == b"\n" and not depth
