"""Divides a component into its scripts, its styles, and the runs of markup between them."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from zlib import crc32

from pairofcleats.languages.mending import spaces
from pairofcleats.languages.parts import Division, Malformed, Part
from pairofcleats.languages.script.components import templates
from pairofcleats.languages.script.components.markup import Scanner, Token
from pairofcleats.languages.script.components.styles import style_tokens
from pairofcleats.model import MODULE

_QUOTABLE = bytes.maketrans(b"`\\$\n", b"\1\2\3 ")
_FENCE = re.compile(rb"(?:\s|<!--(?:[^-]|-(?!->))*+-->)*+---")
_TO_FENCE = re.compile(
    rb"(?m)(^[ \t]*---|---[ \t]*$)|//[^\n]*|/\*(?:[^*]|\*(?!/))*+"
    rb"""|"(?:\\.|[^"\\\n])*+"?|'(?:\\.|[^'\\\n])*+'?|`(?:\\(?s:.)|[^`\\])*+`?"""
)
_BARE_FENCE = re.compile(rb"(?m)^---")
_VOID = frozenset(b"area base br col embed hr img input link meta param source track wbr".split())
_SCRIPT_TYPES = (b"", b"module", b"text/javascript", b"text/typescript", b"application/javascript")
_LANGUAGES = {
    b"tsx": "tsx",
    b"ts": "typescript",
    b"typescript": "typescript",
    b"jsx": "javascript",
    b"js": "javascript",
    b"javascript": "javascript",
    b"": "javascript",
}


class _Block(NamedTuple):
    """An element that is no part of the template."""

    tag: Token
    content: Token
    closing: Token


def divide(text: bytes, dialect: str) -> Division:
    code = bytearray(spaces(text))
    parts, imports, languages = list[Part](), [], set()
    is_exact, start = templates.preserves_space(text), 0
    if dialect == "astro":
        languages.add("typescript")
        start = _copy_frontmatter(text, code)
    runs = list(_runs(_pieces(text, start, dialect)))
    shown = [at for at, each in enumerate(runs) if isinstance(each, list) and _shows(text, each)]
    for at, each in enumerate(runs):
        if isinstance(each, list):
            if _shows(text, each):
                edges = at == shown[0], at == shown[-1]
                parts.append(templates.template(text, each, is_exact, edges))
            else:
                _copy_comments(text, each, code)
            continue
        if source := each.tag.get(b"src"):
            imports.append((each.tag.start, source.decode(errors="replace")))
        if language := _script_language(each.tag):
            languages.add(language)
            _copy_script(text, each, code)
        else:
            parts.append(_other_block(text, each))
    return Division(
        parts=parts,
        language=next((name for name in _LANGUAGES.values() if name in languages), "javascript"),
        code=bytes(code),
        # Importers get what the compiler makes, whose members are not those that the script shows.
        exports=[("default", templates.TEMPLATE if shown else MODULE)],
        imports=imports,
    )


def _pieces(text: bytes, at: int, dialect: str) -> Iterator[Token | _Block]:
    scanner, opened = Scanner(text, dialect), _Opened(dialect)
    while at < len(text):
        token = scanner.token(at)
        is_top = dialect == "astro" or not opened.tags
        is_block = token.name in (b"script", b"style")
        if dialect == "vue" and is_top and token.kind in ("open", "single"):
            is_block = token.name != b"template"
        is_foreign = token.name == b"template" and token.get(b"lang") not in (b"", b"html")
        if token.kind == "open" and (is_block or is_foreign or token.has(b"is:raw")):
            content, closing = scanner.raw_content(token)
            found = (token, content, closing)
            yield from [_Block(*found)] if is_block and is_top else found
            at = closing.end
            continue
        if token.kind == "single" and is_block and is_top and dialect == "vue":
            nothing = Token("raw", token.end, token.end)
            yield _Block(token, nothing, nothing)
        else:
            opened.note(token)
            yield token
        at = token.end
    if dialect == "vue" and opened.tags:
        raise Malformed("<template> is not closed", text, opened.tags[0].start)


class _Opened:
    """The elements that are open. A closing tag also closes those that need none, as `<li>`."""

    def __init__(self, dialect: str) -> None:
        self.tags: list[Token] = []
        self._counts: dict[bytes, int] = {}
        self._dialect = dialect

    def note(self, token: Token) -> None:
        if token.name in _VOID or (self._dialect == "vue" and token.name != b"template"):
            return
        if token.kind == "open":
            self.tags.append(token)
            self._counts[token.name] = self._counts.get(token.name, 0) + 1
        while token.kind == "close" and self._counts.get(token.name):
            name = self.tags.pop().name
            self._counts[name] -= 1
            if name == token.name:
                return


def _runs(pieces: Iterator[Token | _Block]) -> Iterator[list[Token] | _Block]:
    run: list[Token] = []
    for each in pieces:
        if isinstance(each, _Block):
            yield from (run, each)
            run = []
        else:
            run.append(each)
    yield run


def _shows(text: bytes, run: list[Token]) -> bool:
    return any(text[t.start : t.end].strip() and not templates.is_remark(text, t) for t in run)


def _copy_comments(text: bytes, run: list[Token], code: bytearray) -> None:
    """Comments that stand alone between blocks become comments of the code."""
    for kind, start, end, *_ in run:
        if kind == "comment":
            code[start:end] = b"/*%b*/" % text[start + 2 : end - 2].replace(b"*", b"+")


def _script_language(tag: Token) -> str | None:
    if tag.name != b"script" or tag.get(b"type") not in _SCRIPT_TYPES:
        return None
    return _LANGUAGES.get(tag.get(b"lang") or b"ts" * tag.get(b"type").endswith(b"typescript"))


def _copy_script(text: bytes, block: _Block, code: bytearray) -> None:
    """The opening tag becomes a statement, so that it counts which script holds what."""
    tag, content, closing = block
    attributes = b" ".join(sorted(templates.tag_tokens(tag)[2:])).translate(_QUOTABLE)
    lines = b"\n" * text.count(b"\n", tag.start, tag.end)
    room = tag.end - tag.start - len(lines)
    statement = b"`%b`;" % attributes
    if len(statement) > room:
        statement = b"`%x`;" % crc32(attributes)
    code[tag.start : tag.end] = (statement + lines).ljust(tag.end - tag.start)
    code[content.start : content.end] = text[content.start : content.end]
    if closing.name:
        code[closing.start : closing.start + 2] = b"\r;"  # The return ends a comment, not a line.


def _copy_frontmatter(text: bytes, code: bytearray) -> int:
    """Gives where the markup starts."""
    opening = _FENCE.match(text)
    if opening is None:
        return 0
    start = opening.end()
    fences = (found for found in _TO_FENCE.finditer(text, start) if found[1])
    closing = next(fences, None) or _BARE_FENCE.search(text, start)
    if closing is None:
        raise Malformed("the frontmatter is not closed", text, start)
    if before := text[: start - 3].rstrip():
        inner = before[:-2].replace(b"*", b"+").replace(b"<!", b"/*", 1)
        code[: len(before)] = inner + b"*/"
    code[start : closing.start()] = text[start : closing.start()]
    code[closing.start()] = ord(";")
    return closing.end()


def _other_block(text: bytes, block: _Block) -> Part:
    tag, content, closing = block
    name, written = tag.name.decode(errors="replace"), text[content.start : content.end]
    is_style = name == "style"
    body, doc = style_tokens(written, tag.get(b"lang")) if is_style else ([written], [])
    kind, head = "Style" if is_style else "Block", templates.tag_tokens(tag)[1:]
    signature = " ".join(text[tag.start : tag.end].decode(errors="replace").split())
    return Part(kind, f"({name})", tag.start, closing.end, body, doc, head, signature)
