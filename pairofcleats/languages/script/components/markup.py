"""Cuts a component's markup into tags, comments, expressions and text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pairofcleats.languages.parts import Malformed

_TAG = rb"<!--|</?[A-Za-z][^\s/<>{}\"'=]*"
_NEXT = {True: re.compile(_TAG + rb"|\{"), False: re.compile(_TAG + rb"|\{\{")}
_IN_TAG = re.compile(rb"\s*+(?:(/?>)|(?=\{)|([^\s=>{/]+|[/=])(\s*=\s*)?)")
_VALUE_END = {
    b'"': re.compile(rb'["{]'),
    b"'": re.compile(rb"['{]"),
    b"`": re.compile(rb"[`{]"),
    b"": re.compile(rb"[\s>{]|/>"),
}
# An expression may hold markup, where an apostrophe and the slashes of an address are mere text.
_IN_CODE = re.compile(
    rb"""[{}`]|(?<![\w\x80-\xff])(["'])(?:\\.|(?!\1)[^\\\n]){0,2000}+\1|(?<![^\s{])//[^\n]*"""
    rb"|(?<![\w/*])/\*(?:[^*]|\*(?!/))*+(?:\*/)?"
    rb"|[(,=] ?/(?![/*>])(?:\\.|\[[^]\n]{0,80}\]|[^\\/\n<]){1,200}+/(?!>)"
)
_IN_TEMPLATE = re.compile(rb"(?s)\\.|`|\$\{")


class Attribute(NamedTuple):
    """`value` starts at `start`, and is without its quotes."""

    name: bytes
    value: bytes | None
    start: int
    is_code: bool


class Token(NamedTuple):
    """`kind` is `open`, `close`, `single`, `comment`, `code`, `text` or `raw`."""

    kind: str
    start: int
    end: int
    name: bytes = b""
    attributes: tuple[Attribute, ...] = ()

    def get(self, name: bytes) -> bytes:
        return next((each.value or b"" for each in self.attributes if each.name == name), b"")

    def has(self, name: bytes) -> bool:
        return any(each.name == name for each in self.attributes)


class Scanner:
    def __init__(self, text: bytes, dialect: str) -> None:
        self._text = text
        self._dialect = dialect
        self._has_braces = dialect != "vue"
        self._last_mustache = text.rfind(b"}}")

    def token(self, at: int) -> Token:
        text = self._text
        found = _NEXT[self._has_braces].search(text, at)
        if found is None or found.start() > at:
            return Token("text", at, found.start() if found else len(text))
        if found[0] == b"<!--":
            return Token("comment", at, self._past(b"-->", at + 2, "a comment"))
        if found[0] == b"{{":
            if self._last_mustache < found.end():
                return Token("text", at, found.end())
            return Token("code", at, text.find(b"}}", found.end()) + 2)
        if found[0] == b"{":
            return Token("code", at, self._past_braces(at))
        return self._tag(found)

    def raw_content(self, tag: Token) -> Iterator[Token]:
        """What is in an element that holds no markup, and its closing tag."""
        closing = re.compile(rb"</%b\s*>" % re.escape(tag.name)).search(self._text, tag.end)
        if closing is None:
            raise Malformed(f"<{tag.name.decode()}> is not closed", self._text, tag.start)
        yield Token("raw", tag.end, closing.start())
        yield Token("close", *closing.span(), tag.name)

    def _past(self, closing: bytes, at: int, what: str) -> int:
        end = self._text.find(closing, at)
        if end < 0:
            raise Malformed(f"{what} is not closed", self._text, at)
        return end + len(closing)

    def _tag(self, opening: re.Match[bytes]) -> Token:
        text, at, attributes = self._text, opening.end(), list[Attribute]()
        while found := _IN_TAG.match(text, at):
            at = found.end()
            if found[1]:
                kind = "close" if b"/" in opening[0] else "open" if found[1] == b">" else "single"
                return Token(kind, opening.start(), at, opening[0].lstrip(b"</"), (*attributes,))
            if found[2] and not found[3]:
                attributes.append(Attribute(found[2], None, at, False))
            else:
                attribute, at = self._value(found[2] or b"", at)
                attributes.append(attribute)
        raise Malformed("a tag is not closed", text, opening.start())

    def _value(self, name: bytes, start: int) -> tuple[Attribute, int]:
        text = self._text
        quote = text[start : start + 1] if text[start : start + 1] in _VALUE_END else b""
        interpolates = self._dialect == "svelte" or (self._has_braces and quote in b"`")
        at = start = start + len(quote)
        is_code = self._dialect == "vue" and name.startswith((b":", b"@", b"#", b"v-"))
        while found := _VALUE_END[quote].search(text, at):
            if found[0] != b"{":
                end = found.start()
                # Quotes around an expression make text of its value.
                name += quote if self._has_braces and is_code else b""
                return Attribute(name, text[start:end], start, is_code), end + len(quote)
            at = self._past_braces(found.start()) if interpolates else found.end()
            is_code |= interpolates
        raise Malformed("an attribute is not closed", text, start)

    def _past_braces(self, start: int) -> int:
        at, in_template = start + 1, [False]
        while found := (_IN_TEMPLATE if in_template[-1] else _IN_CODE).search(self._text, at):
            at = found.end()
            if found[0] == (b"`" if in_template[-1] else b"}"):
                in_template.pop()
            elif found[0] in (b"{", b"${", b"`"):
                in_template.append(found[0] == b"`")
            if not in_template:
                return at
        raise Malformed("an expression is not closed", self._text, start)
