"""Cuts SQL into tokens. Only the white space between them, and the case of keywords, is lost."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pairofcleats.languages.parts import Malformed

# Words that the dialects reserve. Any other may be a name, and the case of a name can count.
_RESERVED = frozenset(
    b"""ADD ALL ALTER AND AS ASC BETWEEN BY CASE CHECK COLLATE COLUMN CONSTRAINT CREATE CROSS
    DEFAULT DELETE DESC DISTINCT DROP ELSE EXISTS FALSE FOR FOREIGN FROM GRANT GROUP HAVING IF IN
    INDEX INNER INSERT INT INTEGER INTO IS JOIN KEY LEFT LIKE LIMIT NOT NULL ON OR ORDER OUTER
    PRIMARY PROCEDURE REFERENCES REPLACE RIGHT SELECT SET TABLE THEN TRIGGER TRUE UNION UNIQUE
    UPDATE USING VALUES VARCHAR WHEN WHERE WITH""".split()
)
_MYSQL = re.compile(
    rb"(?im)\bENGINE ?=|\bAUTO_INCREMENT\b|^/\*!\d|^DELIMITER |\b(?:TABLE|INTO|EXISTS) `"
)
_BATCHES = re.compile(rb"(?im)^[ \t]*GO[ \t]*$")
# Comments that a server or a migration tool obeys.
_DIRECTIVE = re.compile(
    rb"/\*M?[!+]|--(?:\+|>|\s*(?:\+|/\w|//|!|name:|migrate:|(?:atlas|flyway|sqlx|pgroll|morph):"
    rb"|(?:liquibase|changeset|rollback|precondition|no-transaction|depends|transactional)))",
)
# A template engine, as in dbt, runs these even inside a comment.
_TEMPLATE_TAG = re.compile(rb"\{[{%]")
_COMMENT_EDGE = re.compile(rb"/\*|\*/")
_END_OF_DATA = re.compile(rb"(?m)^\\\.$")
_FROM_INPUT = re.compile(rb"(?i)\bFROM\s+stdin\b")


class Lexeme(NamedTuple):
    """`kind` is one of the following.

    `word`, `quoted` (a name), `string`, `sign`, `comment`, `directive`, `stop` (a semicolon),
    `border` (what ends even a routine, such as `GO`) and `command` (a line for the client).
    """

    kind: str
    text: bytes
    start: int
    end: int


def lexemes(text: bytes) -> list[Lexeme]:
    """Dialects differ on `\\'` and on comments in comments. The likelier reading is tried first."""
    is_mysql = _MYSQL.search(text) is not None
    try:
        return list(_Lexer(text, is_mysql))
    except Malformed as error:
        try:
            return list(_Lexer(text, not is_mysql))
        except Malformed:
            raise error from None


def has_batches(text: bytes) -> bool:
    return _BATCHES.search(text) is not None


@cache
def _pattern(is_mysql: bool, has_bracketed_names: bool, delimiter: bytes) -> re.Pattern[bytes]:
    def quoted(quote: bytes, escapes: bool) -> bytes:
        inside = rb"[^%b\\]++|\\(?s:.)" % quote if escapes else rb"[^%b]++" % quote
        return rb"%b(?:%b|%b%b)*+%b" % (quote, inside, quote, quote, quote)

    border = re.escape(delimiter) or rb"(?!)"
    bracketed = rb"\[(?:[^]\n]|\]\]){0,300}+\]" if has_bracketed_names else rb"\[\w[\w $#-]*+\]"
    kinds = {
        "border": rb"%b|^[ \t]*+(?:GO(?: \d+)?;?|/)[ \t]*+(?=$|--)" % border,
        "command": rb"^[ \t]*+(?:DELIMITER[ \t]++(?P<delimiter>\S++)"
        rb"|(?:\.[a-z]++(?= |$)|:(?:setvar|r|on) |PROMPT |REM |@@?[\w./]+\.sql)[^\n]*+)"
        rb"|\\[a-z!.?][^\n]*+",
        "comment": rb"--(?!\S)[^\n]*+|^--[^\n]*+|^[ \t]*+#[^\n]*+" if is_mysql else rb"--[^\n]*+",
        "block": rb"/\*",
        # These are comments in some dialects and code in others, so they count as they are.
        "directive": rb"(?:--|#)[^\n]*+" if is_mysql else rb"^#[ #][^\n]*+|\{#[^\n#]*+(?:#\})?",
        "string": rb"E%b|[A-Z]?%b" % (quoted(b"'", True), quoted(b"'", is_mysql))
        if not is_mysql
        else rb"[A-Z]?%b" % quoted(b"'", True),
        "quoted": rb"%b|%b|%b" % (quoted(b'"', is_mysql), quoted(b"`", False), bracketed),
        "dollars": rb"\$\$" if is_mysql else rb"\$(?:[A-Z_]\w*+)?\$",
        "word": rb"\d++\.\d*+\w*+|[@#:$]{0,2}[\w\x80-\xff](?:(?!%b)[\w$#\x80-\xff])*+" % border,
        "stop": rb";",
        "open": rb"""\\?['"`]""",
        "sign": rb"(?:(?!--|/\*|%b)[-+*/<>=~!%%^&|?:@])++|\S" % border,
    }
    groups = (b"(?P<%b>%b)" % (kind.encode(), each) for kind, each in kinds.items())
    return re.compile(b"|".join(groups), re.IGNORECASE | re.MULTILINE)


class _Lexer:
    def __init__(self, text: bytes, is_mysql: bool) -> None:
        self._text = text
        self._is_mysql = is_mysql
        self._has_batches = has_batches(text)

    def __iter__(self) -> Iterator[Lexeme]:
        text, at, copy_start, last = self._text, 0, None, Lexeme("stop", b"", 0, 0)
        pattern = _pattern(self._is_mysql, self._has_batches, b"")
        while found := pattern.search(text, at):
            lexeme = self._lexeme(found)
            if delimiter := found["delimiter"]:
                own = b"" if delimiter == b";" else delimiter
                pattern = _pattern(self._is_mysql, self._has_batches, own)
            elif lexeme.kind == "string" == last.kind and b"\n" in text[last.end : lexeme.start]:
                # Two strings are one if a line break parts them.
                lexeme = lexeme._replace(text=b"\n" + lexeme.text)
            elif lexeme.kind == "word" and last.kind != "word" and lexeme.text.upper() == b"COPY":
                copy_start = lexeme.start
            elif lexeme.kind == "stop" and copy_start is not None:
                if _FROM_INPUT.search(text, copy_start, lexeme.start):
                    lexeme = self._rows(lexeme.start)
                copy_start = None
            yield lexeme
            at, last = lexeme.end, lexeme

    def _lexeme(self, found: re.Match[bytes]) -> Lexeme:
        text, kind, (start, end) = self._text, found.lastgroup or "", found.span()
        if kind == "word":
            upper = found[0].upper()
            is_keyword = upper in _RESERVED and text[start - 1 : start] != b"."
            return Lexeme(kind, upper if is_keyword else found[0], start, end)
        if kind == "open":
            raise Malformed("a quote is not closed", text, start)
        if kind == "dollars":
            if (closing := text.find(found[0], end)) < 0:
                raise Malformed(f"{found[0].decode()} is not closed", text, start)
            kind, end = "string", closing + len(found[0])
        elif kind == "block":
            kind, end = "comment", self._comment_end(start)
        if kind == "comment" and (
            _DIRECTIVE.match(text, start) or _TEMPLATE_TAG.search(text, start, end)
        ):
            kind = "directive"
        written = text[start:end]
        return Lexeme(kind, written.strip(), end - len(written.lstrip()), end)

    def _comment_end(self, start: int) -> int:
        depth = 1
        if self._is_mysql and (end := self._text.find(b"*/", start + 2)) >= 0:
            return end + 2
        for edge in _COMMENT_EDGE.finditer(self._text, start + 2):
            depth += 1 if edge[0] == b"/*" else -1
            if not depth:
                return edge.end()
        raise Malformed("a comment is not closed", self._text, start)

    def _rows(self, start: int) -> Lexeme:
        """The data that follows `COPY ... FROM stdin`."""
        last = _END_OF_DATA.search(self._text, start)
        end = last.end() if last else len(self._text)
        return Lexeme("border", self._text[start:end], start, end)
