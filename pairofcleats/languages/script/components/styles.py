"""What counts in a style sheet."""

import re
from collections.abc import Iterator

_COMMENT = rb"/\*(?:[^*]|\*(?!/))*+\*/"
# A script can read the value of a custom property, as it was written.
_CUSTOM = re.compile(
    rb"(?<![^\s;{}(/])(?:--(?:[-\w\x80-\xff]|\\.|[#@]\{[^}]*+\})*+|(?i:initial-value))"
    rb"(?:\s|%b)*+:" % _COMMENT
)
_LEXEME = re.compile(
    rb"(?P<space>\s+)|(?P<comment>%b)|" % _COMMENT + rb"/\*(?s:.*)|//[^\n]*\n?"
    rb"""|"(?:\\(?s:.)|[^"\\\n])*+"?|'(?:\\(?s:.)|[^'\\\n])*+'?|(?i:url)\((?!\s*["'])[^)]*+\)?"""
    rb"|[#@]\{[^}]*+\}?|\\[0-9a-fA-F]{1,6}\s?|\\(?s:.)|[-\w\x80-\xff]+|\S"
)
_DIRECTIVE = re.compile(rb"/\*\s*(?:!|@|rtl:|autoprefixer|purgecss|postcss|webpack|cssmodules)")
_PARTING = (b"{", b"}", b";", b",")


def style_tokens(sheet: bytes, language: bytes) -> tuple[list[bytes], list[bytes]]:
    """Its tokens and its comments. In a language such as Stylus, every byte counts."""
    is_plain = language in (b"", b"css", b"postcss", b"pcss")
    if not is_plain and language not in (b"scss", b"less"):
        return [sheet], []
    # With nested properties, `a: b {` is not the selector `a:b {`.
    needs_no_space = (*_PARTING, b"(", *[b":"] * is_plain)
    tokens, comments, is_spaced = list[bytes](), [], False
    for kind, token in _lexemes(sheet):
        if kind == "space":
            is_spaced = True
        elif kind == "comment" and not _DIRECTIVE.match(token):
            comments.append(token)
        else:
            if token == b"}" and tokens[-1:] == [b";"]:
                tokens.pop()
            elif is_spaced and tokens and tokens[-1] not in needs_no_space:
                tokens += [b" "] * (token not in (*_PARTING, b")"))
            tokens.append(token)
            is_spaced = False
    return tokens, comments


def _lexemes(sheet: bytes) -> Iterator[tuple[str | None, bytes]]:
    """The value of a custom property is a single one."""
    at, value_start = 0, None
    while found := _LEXEME.match(sheet, at):
        if custom := _CUSTOM.match(sheet, at):
            value_start = custom.end()
        yield found.lastgroup, found[0]
        at = found.end()
        if at == value_start:
            at = _value_end(sheet, at)
            yield None, sheet[value_start:at]


def _value_end(sheet: bytes, start: int) -> int:
    """White space at its end is left out, unless that is all of it."""
    depth, end = 0, start
    for found in _LEXEME.finditer(sheet, start):
        token = found[0]
        depth += (token in (b"(", b"[", b"{")) - (token in (b")", b"]", b"}"))
        if depth < 0 or (token == b";" and not depth):
            return end if end > start else found.start()
        if not found["space"]:
            end = found.end()
    return len(sheet)
