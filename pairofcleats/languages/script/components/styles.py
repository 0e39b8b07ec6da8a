"""What counts in a style sheet."""

import re

_LEXEME = re.compile(
    rb"(?P<space>\s+)|(?P<comment>/\*(?:[^*]|\*(?!/))*+\*/)|/\*(?s:.*)|//[^\n]*\n?"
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
    for found in _LEXEME.finditer(sheet):
        token = found[0]
        if found["space"]:
            is_spaced = True
        elif found["comment"] and not _DIRECTIVE.match(token):
            comments.append(token)
        else:
            if token == b"}" and tokens[-1:] == [b";"]:
                tokens.pop()
            elif is_spaced and tokens and tokens[-1] not in needs_no_space:
                tokens += [b" "] * (token not in (*_PARTING, b")"))
            tokens.append(token)
            is_spaced = False
    return tokens, comments
