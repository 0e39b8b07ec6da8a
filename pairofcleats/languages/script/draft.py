"""A text that is being mended, beside a copy of it that shows only its code.

In that copy a comment is blank and a string is filled with `_`. A template, a regular expression
or a JSX element is a pair of backticks, with the code that it holds in square brackets between.
The grammars' gaps inside such literals are mended on the way.
"""

import re
from enum import Enum, auto

from pairofcleats.languages.mending import SLASH_COMMENT, blanked

RESERVED = frozenset(
    b"break case catch class const continue debugger default delete do else enum export extends "
    b"false finally for function if import in instanceof new null return super switch this throw "
    b"true try typeof var void while with".split()
)
# The words that an operand follows.
OPERATORS = frozenset(
    b"await case default delete do else in instanceof new of return throw typeof void yield".split()
)

_IN_CODE = re.compile(
    rb"""%b|"(?:\\(?s:.)|[^"\\\n])*"?|'(?:\\(?s:.)|[^'\\\n])*'?|[`/<{}]""" % SLASH_COMMENT
)
_IN_TEMPLATE = re.compile(
    rb"\\(?:u(?![\da-fA-F]{4}|\{[\da-fA-F]+\})|x(?![\da-fA-F]{2})|((?s:.)))|\$\{|[`\0]"
)
_IN_TAG = re.compile(rb"""%b|"[^"]*"?|'[^']*'?|[\w$-]+|[/=]?>|[{<]""" % SLASH_COMMENT)
_IN_ELEMENT = re.compile(rb"</?|[{&]")
_REGEX = re.compile(rb"/(?:\\.|\[(?:\\.|[^\]\\\n]){0,500}\]|[^/\\\n\[]){1,2000}/")
_OPENING_TAG = re.compile(
    rb"<(?:>|(?!(?:const|in|out) )([\w$][\w$.-]*(?::[\w-]+)?)"
    rb"(?:\s*(>)|\s*[{/<]|\s+(?!extends\s)[\w$]))"
)
_CLOSING_TAG = re.compile(rb"</\s*([\w$.:-]+)")
_LAST_WORD = re.compile(rb"(?<![\w$.])[a-z]+\Z")
_ANYTHING = re.compile(rb"(?s).*")
_VISIBLE = re.compile(rb"\S+")
_BRACKET = re.compile(rb"=>|[(\[{<>}\])]")


class _Place(Enum):
    BRACES = auto()
    # Code inside a literal.
    HOLE = auto()
    TEMPLATE = auto()
    TAG = auto()
    TYPE_ARGUMENTS = auto()
    CLOSING_TAG = auto()
    ELEMENT = auto()


class Draft:
    def __init__(self, text: bytes, *, has_jsx: bool) -> None:
        self.mended = bytearray(text)
        self.code = _Scanner(text, self.mended, has_jsx).code()
        self._closers: dict[int, int] | None = None

    def put(self, start: int, new: bytes) -> None:
        """What is covered must not be a line end, nor `new` a comma or semicolon over a token."""
        self.mended[start : start + len(new)] = new

    def blank(self, start: int, end: int) -> None:
        """Comments stay. So does a stretch with a template, whose white space would not count."""
        if self.code.find(b"`", start, end) < 0:
            for run in _VISIBLE.finditer(self.code, start, end):
                self.put(run.start(), blanked(run))

    def past_brackets(self, start: int) -> int | None:
        """Where the brackets that open at `start` end. A `<` may turn out to be an operator."""
        if self._closers is None:
            self._closers = _pairs(self.code)
        return self._closers.get(start)

    def before(self, at: int) -> bytes:
        """The last few bytes of code before an offset, without the white space at their end."""
        return _before(self.code, at)


def ends_operand(before: bytes) -> bool:
    if word := _LAST_WORD.search(before):
        return word[0] not in OPERATORS
    before = before[:-1] if before.endswith(b"!") and before[-2:-1].strip() else before
    return bool(re.search(rb"""(?:[\w$\x80-\xff)\]}"'`]|\+\+|--)\Z""", before[-2:]))


def _before(code: bytes | bytearray, at: int) -> bytes:
    while at and code[at - 1] in b" \t\n":
        at -= 1
    return bytes(code[max(0, at - 12) : at])


def _pairs(code: bytes) -> dict[int, int]:
    closers, opened = {}, list[int]()
    for found in _BRACKET.finditer(code):
        if found[0] in b"([{<":
            opened.append(found.start())
        elif found[0] != b"=>":
            while found[0] != b">" and opened and code[opened[-1]] in b"<":
                opened.pop()
            if opened and (found[0] != b">" or code[opened[-1]] in b"<"):
                closers[opened.pop()] = found.end()
    return closers


class _Scanner:
    """Each step takes what was found in one kind of place, and gives the offset to go on from."""

    def __init__(self, text: bytes, mended: bytearray, has_jsx: bool) -> None:
        self._text, self._mended, self._has_jsx = text, mended, has_jsx
        self._code = bytearray(text)
        self._closed = frozenset(_CLOSING_TAG.findall(text))
        self._places = [_Place.BRACES]

    def code(self) -> bytes:
        steps = dict.fromkeys(_Place, (_IN_TAG, self._in_tag))
        steps[_Place.BRACES] = steps[_Place.HOLE] = _IN_CODE, self._in_code
        steps[_Place.TEMPLATE] = _IN_TEMPLATE, self._in_template
        steps[_Place.ELEMENT] = _IN_ELEMENT, self._in_element
        at = 0
        while True:
            pattern, step = steps[self._places[-1]]
            if (found := pattern.search(self._text, at)) is None:
                return bytes(self._code)
            if pattern is not _IN_CODE:
                self._hide(at, found.end())
            at = step(found)

    def _hide(self, start: int, end: int) -> None:
        if found := _ANYTHING.match(self._text, start, end):
            self._code[start:end] = blanked(found)

    def _enter(self, place: _Place, found: re.Match[bytes], shown: bytes) -> None:
        self._places.append(place)
        self._code[found.end() - 1] = shown[0]

    def _leave(self, found: re.Match[bytes]) -> None:
        self._places.pop()
        if self._places[-1] in (_Place.BRACES, _Place.HOLE):
            self._code[found.end() - 1] = ord("`")

    def _in_code(self, found: re.Match[bytes]) -> int:
        token, (start, end) = found[0], found.span()
        if token == b"{":
            self._places.append(_Place.BRACES)
        elif token == b"}":
            if len(self._places) > 1 and self._places.pop() is _Place.HOLE:
                self._code[start] = ord("]")
        elif token == b"`":
            self._places.append(_Place.TEMPLATE)
        elif token == b"<":
            if self._has_jsx and self._opens_element(start):
                self._enter(_Place.TAG, found, b"`")
        elif token == b"/":
            regex = not ends_operand(_before(self._code, start)) and _REGEX.match(self._text, start)
            if regex:
                self._code[start : regex.end()] = b"`%b`" % blanked(regex)[2:]
                return regex.end()
        elif token.startswith(b"/"):
            self._hide(start, end)
        else:
            self._code[start + 1 : end - 1] = blanked(found)[1:-1].replace(b" ", b"_")
            self._mended[start:end] = token.replace(b"\0", b"_")
        return end

    def _opens_element(self, start: int) -> bool:
        """`<T>` starts a generic function, unless some tag closes it."""
        tag, before = _OPENING_TAG.match(self._text, start), _before(self._code, start)
        if tag is None or ends_operand(before) or before.endswith(b"<"):
            return False
        return not tag[2] or tag[1] in self._closed

    def _in_template(self, found: re.Match[bytes]) -> int:
        if found[0] == b"`":
            self._leave(found)
        elif found[0] == b"${":
            self._enter(_Place.HOLE, found, b"[")
        elif not found[1]:  # A null byte, or an escape that only a tagged template may have.
            self._mended[found.start()] = ord("_")
        return found.end()

    def _in_tag(self, found: re.Match[bytes]) -> int:
        token, (start, end) = found[0], found.span()
        if token == b"{":
            self._enter(_Place.HOLE, found, b"[")
        elif token == b"<":
            self._places.append(_Place.TYPE_ARGUMENTS)
        elif token == b">" and self._places[-1] is _Place.TAG:
            self._places[-1] = _Place.ELEMENT
        elif token in (b">", b"/>"):
            self._leave(found)
        elif self._places[-1] is not _Place.TYPE_ARGUMENTS:
            self._mended[start:end] = (
                b"_" + token[1:] if token in RESERVED else token.replace(b"&", b"_")
            )
        return end

    def _in_element(self, found: re.Match[bytes]) -> int:
        if found[0] == b"&":
            self._mended[found.start()] = ord("_")
        elif found[0] == b"{":
            self._enter(_Place.HOLE, found, b"[")
        elif found[0] == b"<":
            self._places.append(_Place.TAG)
        else:
            self._places[-1] = _Place.CLOSING_TAG
        return found.end()
