"""Finds Python's definitions by their indentation, many times faster than a parser."""

import re
from functools import lru_cache

from pairofcleats.languages.protocol import Cutter, Piece

_INSIDE_A_LINE = (
    rb"""[^"'#\\\n]++|#[^\n]*+|\\."""
    rb'''|"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\n]++|\\.)*+"(?!")'''
    rb"""|'''(?:[^'\\]++|\\.|'(?!''))*+'''|'(?:[^'\\\n]++|\\.)*+'(?!')"""
)
_NO_CODE = rb"(?:[ \t]*(?:#[^\n]*)?\n)"
_NEXT_LINE = re.compile(rb"%b*+([ \t]*)" % _NO_CODE)
_HEAD = re.compile(rb"(?:async +)?(def|class) +(\w+)(?= *[(:\[])")
_CONSTANT = re.compile(rb"(?!__all__)([A-Za-z_]\w*) *=(?!=)")
_REST_OF_HEAD = re.compile(rb"(?:\([^()#\"']*\))?:[ \t]*(?:#[^\n]*)?\n")


@lru_cache(maxsize=64)
def _statement(indent: bytes) -> re.Pattern[bytes]:
    """It runs on over the lines that are indented further, or that close a bracket."""
    next_line = rb"\n%b*?%b(?=[ \t]++[^\n]|[)\]}])" % (_NO_CODE, indent)
    return re.compile(rb"(?:%b|%b)*+" % (_INSIDE_A_LINE, next_line), re.DOTALL)


def _pieces(text: bytes, at: int, end: int) -> list[Piece]:
    """It stops where it is not sure of the text."""
    found: list[Piece] = []
    indent, decorated = None, None
    while (line := _NEXT_LINE.match(text, at, end)) and line.end() < end:
        indent = line[1] if indent is None else indent
        start, statement = line.end(), _statement(indent).match(text, line.end(), end)
        assert statement is not None
        at = statement.end() + 1
        if line[1] != indent or text[at - 1 : at] != b"\n":
            break
        if head := _HEAD.match(text, start):
            is_class = head[1] == b"class"
            rest = _REST_OF_HEAD.match(text, head.end()) if is_class else None
            # What a class imports, its file does.
            is_alone = not is_class or text.find(b"import ", start, at) < 0
            first = start if decorated is None else decorated
            found.append(Piece(head[2].decode(), first, at - 1, rest and rest.end(), is_alone))
        elif (constant := _CONSTANT.match(text, start)) and decorated is None:
            is_alone = text.find(b";", start, at) < 0
            found.append(Piece(constant[1].decode(), start, at - 1, None, is_alone))
        elif not indent and text.startswith((b"import ", b"from "), start):
            name, is_alone = text[start:at].decode(errors="replace"), text.find(b";", start, at) < 0
            found.append(Piece(name, start, at - 1, None, is_alone, is_import=True))
        is_decorator = text.startswith(b"@", start)
        decorated = (start if decorated is None else decorated) if is_decorator else None
    return found


CUTTER = Cutter(_pieces, b"%b=0", re.compile(rb"(?:\s|#[^\n]*)*+"))
