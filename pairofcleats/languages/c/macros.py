"""Hides from the C and C++ grammars the macros that they would misread.

Offsets and lines stay as they are, and fingerprints come from the real text, so no edit is hidden.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from pairofcleats.languages.mending import SLASH_COMMENT
from pairofcleats.languages.notes import Span

_STRING = rb""""(?:\\(?s:.)|[^"\\\n])*+"?|'(?:\\.|[^'\\\n])++'"""
_LEXEME = re.compile(rb"(?P<comment>%b)|(?P<string>%b)" % (SLASH_COMMENT, _STRING))
_NOT_CODE = re.compile(
    rb"%b|%b|^[ \t]*#(?P<define>[ \t]*define\b)?(?:%b|%b|\\\n|.)*+"
    % (SLASH_COMMENT, _STRING, SLASH_COMMENT, _STRING),
    re.MULTILINE,
)
_LINKAGE = re.compile(rb'__cplusplus\)?\s+(extern\s+"C"\s*\{|\})[^\n#]*\s+#\s*endif')
_CONDITION = re.compile(rb"(?m)^[ \t]*#[ \t]*(?:if|el|endif)(?:\\\n|(?!/[/*]).)*+")

_PARTS = {
    b"MACRO": rb"(?:[A-Z][A-Z0-9]*+_[A-Z0-9_]*+|[A-Z]*API|CALLBACK|INLINE"
    rb"|__[a-z][a-z_]*+(?<!_t))\b",
    b"ARGUMENTS": rb"\((?:[^(){};]|\([^(){};]*+\))*+\)",
    b"KEYWORD": rb"(?:if|else|for|while|do|return|new|throw|static|extern|inline|const|constexpr"
    rb"|typedef|virtual|friend|struct|enum|union|class|unsigned|operator)\b",
}


def _pattern(source: bytes) -> re.Pattern[bytes]:
    return re.compile(re.sub(b"|".join(_PARTS), lambda part: _PARTS[part[0]], source), re.MULTILINE)


# SHOP_API int count();
_LEADING = _pattern(
    rb"^[ \t]*(MACRO(?:ARGUMENTS)?)\s++(?!operator\b|const\s*[*&]|KEYWORD\s*\(|return\b|else\b)"
    rb"(?=[\w:]++(?:\s*<[^;(){}]*>)?[\s*&]++\w|(?:\w+::)*(\w+)::~?\2\(|(?:public|protected|private):)"
)
# SHOP_API(int) count();
_AS_TYPE = _pattern(rb"^(MACRO[ ]?\([\w *]++\))[ \t]++(?=\w+\s*\()")
# for_each(item, list) {
_LOOP = _pattern(rb"^[ \t]+(\w*(?i:for_?each)\w*|SECTION|SUBCASE) ?ARGUMENTS\s*\{")
# void put(Item item = {});
_EMPTY_DEFAULT = _pattern(rb"= *(\{\})\s*[,)]")
_RESPELLED = ((_AS_TYPE, b"", b"_"), (_LOOP, b"while", b" "), (_EMPTY_DEFAULT, b"0", b" "))
# TEST_CASE("takes", "[shelf]") {
_TEST = _pattern(rb'^(?:TEST_CASE|SCENARIO)\("([^"\n]+)"(?:, *"[^"\n]*")*\)(?=\s*\{)')
_INSIDE = [
    # Named after what they stand for, and so known wherever they are.
    _pattern(
        rb"\b([A-Z]++_(?:INLINE|CONSTEXPR\d*|NOEXCEPT|NODISCARD|(?:BEGIN|END)_NAMESPACE))\b(?!\()"
    ),
    # container_of(link, struct item, next)
    _pattern(rb",\s*(struct) \w++,\s*[\w.]++\)"),
    # class SHOP_API Shelf {
    _pattern(
        rb"\b(?:class|struct)\s+([A-Z][A-Z0-9_]+(?:ARGUMENTS)?)\s+(?!final\b)\w+\s*(?:final|:|\{)"
    ),
    # int SHOP_CALL count();
    _pattern(rb"\b(?!KEYWORD)\w++[ *]++(MACRO)[ ]++\w++\("),
    # int (SHOP_CALL *count)();
    _pattern(rb"\((MACRO) *\* *\w+\)\("),
    # int count() const LOCKS(mutex);
    _pattern(
        rb"\b(?!KEYWORD)\w++ARGUMENTS(?:\s*(?:const|noexcept|override)\b)*+"
        rb"((?:\s++MACRO(?:ARGUMENTS)?)++)\s*(?:[;{=:]|override\b)"
    ),
    # new Item*[size]
    _pattern(rb"\bnew [\w:]++ ?(\*++)\["),
    # int count GUARDED_BY(mutex);
    _pattern(
        rb"\b(?!KEYWORD)\w++[ *&>]++(?:const )?(?!KEYWORD)[a-z]\w*+"
        rb"(?:\[[\w:]*\])?\s++(MACRO(?:ARGUMENTS))\s*[;=]"
    ),
]


class Masked(NamedTuple):
    """The text for the grammar, and where the hidden parts have comments and decorators."""

    text: bytes
    comments: list[Span]
    decorators: list[Span]


@lru_cache(maxsize=1)
def mask(text: bytes) -> Masked:
    masked, code = bytearray(text), bytearray(text)
    comments, decorators = [], []
    for match in _NOT_CODE.finditer(text):
        code[match.start() : match.end()] = _blank(match[0])
        for lexeme in _LEXEME.finditer(text, *match.span()) if match["define"] else ():
            comments += [lexeme.span()] if lexeme["comment"] else []
            filler = _blank(lexeme[0]) if lexeme["comment"] else lexeme[0].replace(b"/", b"_")
            masked[lexeme.start() : lexeme.end()] = filler

    def hide(start: int, end: int) -> None:
        masked[start:end] = code[start:end] = _blank(text[start:end])

    for match in _LINKAGE.finditer(text):
        hide(*match.span(1))
    for pattern, word, fill in _RESPELLED:
        for match in pattern.finditer(bytes(code)):
            masked[match.start(1) : match.end(1)] = word.ljust(len(match[1]), fill)
    for match in _TEST.finditer(text):
        head = b"void".ljust(match.start(1) - match.start()) + b"_" * len(match[1]) + b"("
        masked[match.start() : match.end() - 1] = head.ljust(len(match[0]) - 1)
    for match in _LEADING.finditer(bytes(code)):
        hide(*match.span(1))
        if b"\n" not in text[match.end(1) : match.end()]:
            decorators.append(match.span(1))
    for pattern in _INSIDE:
        for match in pattern.finditer(bytes(code)):
            hide(*match.span(1))
    return Masked(bytes(masked), comments, decorators)


def without_conditions(text: bytes) -> bytes:
    """Every branch in turn, for an `#if` in the middle of a statement."""
    return _CONDITION.sub(lambda match: _blank(match[0]).replace(b"\\", b" "), text)


def _blank(text: bytes) -> bytes:
    return re.sub(rb"(?!\\\n).", b" ", text) if b"\n" in text else b" " * len(text)
