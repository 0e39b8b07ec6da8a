"""What counts in a template, and what it calls.

A line break is not the same as a space to every compiler, so only indentation, blank lines, the
gaps between attributes and their kind of quote are cosmetic.
"""

import re
from collections.abc import Iterator, Sequence

from pairofcleats.languages.parts import Part
from pairofcleats.languages.script.components.markup import Token

TEMPLATE = "(template)"

# In a file that has one of these, white space may be shown as it is written.
_PRESERVING = re.compile(
    rb"<(?:pre|textarea)\b|white-?space[-: '\"]+(?:pre|break)|preserveWhitespace", re.IGNORECASE
)
_DIRECTIVE = re.compile(rb"<!--\s*(?:svelte-ignore|@vue-|\[if\b|#)")
_CALL = re.compile(
    rb"""'[^'\n]*'|(?<!=)"[^"\n]*"|(?<![\w$.#@:-])([A-Za-z_$][\w$]*+(?:\??\.[\w$]+)*+)\("""
    rb"|<([A-Z][\w.]*)"
)
_KEYWORDS = frozenset(b"if for while switch catch function return typeof await async in of".split())


def preserves_space(text: bytes) -> bool:
    return _PRESERVING.search(text) is not None


def is_remark(text: bytes, token: Token) -> bool:
    return token.kind == "comment" and not _DIRECTIVE.match(text, token.start)


def template(
    text: bytes, tokens: Sequence[Token], is_exact: bool, edges: tuple[bool, bool]
) -> Part:
    """`edges` says if it starts the markup, and if it ends it. Blanks there are never shown."""
    body, doc, prose = list[bytes](), [], list[bytes]()
    for token in (*tokens, Token("end", 0, 0)):
        written = text[token.start : token.end]
        if is_remark(text, token):
            doc.append(written)
        elif token.kind == "text":
            prose.append(written)
        else:
            if words := b"".join(prose):
                is_edge = (edges[0] and not body) or (edges[1] and token.kind == "end")
                words = words if is_exact else _unindented(words)
                body += [words] * (not is_edge or not words.isspace())
            body += _spelled(token, written, is_exact)
            prose = []
    whole = text[tokens[0].start : tokens[-1].end]
    start = tokens[-1].end - len(whole.lstrip())
    calls = [call for token in tokens for call in _calls(text, token)]
    return Part("Template", TEMPLATE, start, start + len(whole.strip()), body, doc, calls=calls)


def tag_tokens(tag: Token) -> list[bytes]:
    found = [tag.kind.encode(), tag.name]
    for name, value, _, is_code in tag.attributes:
        found.append(name if value is None else name + b"=" + (_code(value) if is_code else value))
    return found


def _spelled(token: Token, written: bytes, is_exact: bool) -> list[bytes]:
    if token.name:
        return tag_tokens(token)
    return [_code(written) if token.kind == "code" and not is_exact else written]


def _code(written: bytes) -> bytes:
    """Only a template literal or a continued string has indentation that counts."""
    return written if b"`" in written or b"\\\n" in written else _unindented(written)


def _unindented(written: bytes) -> bytes:
    first, *others = written.split(b"\n")
    if not others:
        return written
    inner = filter(None, map(bytes.strip, others[:-1]))
    return b"\n".join([first.rstrip(), *inner, others[-1].lstrip()])


def _calls(text: bytes, token: Token) -> Iterator[tuple[int, str]]:
    if token.kind != "close" and token.name[:1].isupper():
        yield token.start, token.name.decode(errors="replace")
    spans = [(a.start, a.start + len(a.value or b"")) for a in token.attributes if a.is_code]
    for start, end in [(token.start, token.end)] if token.kind == "code" else spans:
        for found in _CALL.finditer(text, start, end):
            if (name := found[1] or found[2]) and name not in _KEYWORDS:
                yield found.start(), name.replace(b"?", b"").decode()
