"""Strings count by their value, however they are quoted, escaped or split."""

import re
from collections.abc import Iterator
from itertools import groupby

from tree_sitter import Node

from pairofcleats.languages.nodes import child, children, field
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.rules import literal

_OPENING = re.compile(rb"([A-Za-z]*)(\"\"\"|'''|.?)")
_ESCAPE = re.compile(
    rb"\\(?:(?P<octal>[0-7]{1,3})|x(?P<byte>[\da-fA-F]{2})"
    rb"|(?P<wide>u[\da-fA-F]{4}|U000[\da-fA-F]{5})|(?P<other>N\{|.))",
    re.DOTALL,
)
_SIMPLE = dict(zip(b"\\'\"abfnrtv", b"\\'\"\a\b\f\n\r\t\v", strict=True))


def string(node: Node, parent: Node, notes: Notes) -> bytes:
    start, end = node.byte_range
    if start in notes.docstrings:
        return b""
    text = notes.text[start:end]
    if text[0] in b"\"'" and b"\\" not in text and text[1:2] != text[:1] and node.type == "string":
        return literal(text[1:-1])
    strings = [node] if node.type == "string" else children(node, "string")
    notes.comments += [each.byte_range for each in children(node, "comment")]
    prefixes = {letter for each in strings for letter in _opening(each, notes)[0]}
    pieces = (piece for each in strings for piece in _pieces(each, notes))
    tokens = [
        literal(b"".join(content for _, content in run))
        if is_text
        else b" ".join(c for _, c in run)
        for is_text, run in groupby(pieces, lambda piece: piece[0])
    ]
    return bytes(sorted(prefixes - set(b"rfu"))) + (b" ".join(tokens) or literal(b""))


def is_docstring(node: Node, notes: Notes) -> bool:
    if node.type == "string":
        return set(_opening(node, notes)[0]) <= set(b"ru")
    strings = children(node, "string") if node.type == "concatenated_string" else ()
    return bool(strings) and all(is_docstring(each, notes) for each in strings)


def _opening(node: Node, notes: Notes) -> tuple[bytes, int]:
    """The prefix, and the length of the quote."""
    match = _OPENING.match(notes.text, node.start_byte)
    assert match is not None
    return match[1].lower(), len(match[2])


def _pieces(node: Node, notes: Notes) -> Iterator[tuple[bool, bytes]]:
    """Text and code in turn, each with whether it is text."""
    prefix, quote = _opening(node, notes)
    at = node.start_byte + len(prefix) + quote
    for hole in (*children(node, "interpolation"), None):
        text = notes.text[at : hole.start_byte if hole else node.end_byte - quote]
        if b"f" in prefix or b"t" in prefix:
            text = text.replace(b"{{", b"{").replace(b"}}", b"}")
        if b"r" not in prefix:
            text = _ESCAPE.sub(lambda escape: _unescape(escape, b"b" in prefix), text)
        if text:
            yield True, text
        if hole:
            yield False, _hole(hole, notes)
            at = hole.end_byte


def _hole(node: Node, notes: Notes) -> bytes:
    """`{x = }` prints its own text, and a format has no layout."""
    expression = field(node, "expression")
    code = notes.spell(expression) if expression else b""
    if child(node, "=") or expression is None:
        return literal(notes.raw(node))
    if specifier := field(node, "format_specifier"):
        notes.spell(specifier)
    rest = notes.text[expression.end_byte : node.end_byte].lstrip()
    return b"{ %b %b" % (code, literal(rest))


def _unescape(escape: re.Match[bytes], is_bytes: bool) -> bytes:
    if other := escape["other"]:
        if other == b"N{" and not is_bytes:
            return b"\xffN{"  # No text holds this byte, so no other spelling is the same.
        if other[0] in _SIMPLE:
            return bytes([_SIMPLE[other[0]]])
        return b"" if other == b"\n" else escape[0]
    if escape["wide"] and is_bytes:
        return escape[0]
    digits = escape["octal"] or escape["byte"] or escape["wide"][1:]
    return chr(int(digits, 8 if escape["octal"] else 16)).encode(errors="surrogatepass")
