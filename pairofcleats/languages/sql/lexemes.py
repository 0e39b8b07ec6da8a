"""Cuts SQL into tokens. Only the white space between them, and the case of keywords, is lost."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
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
_BIGQUERY = re.compile(rb"(?i)\bAS\s++r?(?:\"{3}|'{3}\n)")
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
_TRIPLE_QUOTE = re.compile(rb"[A-Za-z]{0,2}(?:'{3}|\"{3})")
_ESCAPED_QUOTE = re.compile(rb"\\['\"]")
_BRACKET = rb"(?<!\bARRAY)\["
_MAYBE_NAME = re.compile(rb"(?i)%b(?!\](?!\]))" % _BRACKET)
_CLOSERS = bytes.maketrans(b"[{(<", b"]})>")


class Lexeme(NamedTuple):
    """`kind` is one of the following.

    `word`, `quoted` (a name), `string`, `sign`, `comment`, `directive`, `stop` (a semicolon),
    `border` (what ends even a routine, such as `GO`) and `command` (a line for the client).
    """

    kind: str
    text: bytes
    start: int
    end: int


class _Dialect(NamedTuple):
    """BigQuery has MySQL's `\\'` and `#`, and triple quotes."""

    is_mysql: bool
    has_bracketed_names: bool
    has_triple_quotes: bool = False


def lexemes(text: bytes) -> list[Lexeme]:
    """Dialects differ on where a quote or a comment ends. The likeliest that can read it does."""
    is_mysql, has_brackets = _MYSQL.search(text) is not None, has_batches(text)
    bigquery = _Dialect(True, False, True)
    untried = [bigquery] if _BIGQUERY.search(text) else []
    untried += [_Dialect(is_mysql, has_brackets), _Dialect(not is_mysql, has_brackets)]
    untried = list(dict.fromkeys([*untried, bigquery, _Dialect(False, True)]))
    errors = []
    while untried:
        dialect = untried.pop(0)
        try:
            found = list(_Lexer(text, dialect))
        except Malformed as error:
            errors.append(error)
        else:
            rivals = [each for each in untried if _may_differ(text, found, dialect, each)]
            return _with_rivals(text, found, rivals) if rivals else found
    raise errors[0]


def _may_differ(text: bytes, found: Sequence[Lexeme], chosen: _Dialect, rival: _Dialect) -> bool:
    """Whether the text has a quote that is the reason to try the rival."""
    if rival.has_triple_quotes != chosen.has_triple_quotes:
        return any(_TRIPLE_QUOTE.match(text, each.start) for each in found)
    if rival.has_bracketed_names != chosen.has_bracketed_names:
        return any(_MAYBE_NAME.match(text, each.start) for each in found if each.text[:1] == b"[")
    return any(
        _ESCAPED_QUOTE.search(each.text) for each in found if each.kind in ("string", "quoted")
    )


def _with_rivals(text: bytes, found: list[Lexeme], rivals: Sequence[_Dialect]) -> list[Lexeme]:
    """Code that another dialect cuts in another way counts too, so a wrong guess hides nothing.

    It becomes a directive of no width, before the lexeme in which it starts.
    """
    spans, others = {(each.start, each.end) for each in found}, set[Lexeme]()
    for rival in rivals:
        with suppress(Malformed):
            others |= {each for each in _Lexer(text, rival) if (each.start, each.end) not in spans}
    pending = sorted(((e.start, e.text) for e in others if e.kind != "comment"), reverse=True)
    merged = []
    for each in found:
        while pending and pending[-1][0] < each.end:
            merged.append(Lexeme("directive", pending.pop()[1], each.start, each.start))
        merged.append(each)
    return merged


def has_batches(text: bytes) -> bool:
    return _BATCHES.search(text) is not None


@cache
def _pattern(dialect: _Dialect, delimiter: bytes) -> re.Pattern[bytes]:
    def quoted(quote: bytes, escapes: bool) -> bytes:
        inside = rb"[^%b\\]++|\\(?s:.)" % quote if escapes else rb"[^%b]++" % quote
        return rb"%b(?:%b|%b%b)*+%b" % (quote, inside, quote, quote, quote)

    def tripled(quote: bytes) -> bytes:
        return rb"%b{3}(?:[^%b\\]++|\\(?s:.)|%b(?!%b{2}))*+%b{3}" % ((quote,) * 5)

    is_mysql, border = dialect.is_mysql, re.escape(delimiter) or rb"(?!)"
    # A name has at most 128 characters. Other dialects have brackets for arrays.
    name = rb"(?:[^]]|\]\]){1,512}+" if dialect.has_bracketed_names else rb"""[^][\n'"`;]++"""
    bracketed = rb"%b%b\]" % (_BRACKET, name)
    triples = rb"[RB]{0,2}(?:%b|%b)" % (tripled(b"'"), tripled(b'"'))
    strings = [
        triples if dialect.has_triple_quotes else rb"(?!)",
        rb"E%b" % quoted(b"'", True),
        rb"(?:RB|BR|[A-Z])?%b" % quoted(b"'", is_mysql),
        rb"(?:RB|BR|[RB])%b" % quoted(b'"', is_mysql),
    ]
    kinds = {
        "border": rb"%b|^[ \t]*+(?:GO(?: \d+)?;?|/)[ \t]*+(?=$|--)" % border,
        "command": rb"^[ \t]*+(?:DELIMITER[ \t]++(?P<delimiter>\S++)"
        rb"|(?:\.[a-z]++(?= |$)|:(?:setvar|r|on) |PROMPT |REM |@@?[\w./]+\.sql)[^\n]*+)"
        rb"|\\[a-z!.?][^\n]*+",
        "comment": rb"--(?!\S)[^\n]*+|^--[^\n]*+|^[ \t]*+#[^\n]*+" if is_mysql else rb"--[^\n]*+",
        "block": rb"/\*",
        # These are comments in some dialects and code in others, so they count as they are.
        "directive": rb"(?:--|#)[^\n]*+" if is_mysql else rb"^#[ #][^\n]*+|\{#[^\n#]*+(?:#\})?",
        # Oracle's `q'[...]'`, with any character in place of the brackets.
        "chosen": rb"N?Q'(?:[\xc0-\xff][\x80-\xbf]*+|\S)",
        "string": b"|".join(strings),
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
    def __init__(self, text: bytes, dialect: _Dialect) -> None:
        self._text = text
        self._dialect = dialect

    def __iter__(self) -> Iterator[Lexeme]:
        text, at, copy_start, last = self._text, 0, None, Lexeme("stop", b"", 0, 0)
        pattern = _pattern(self._dialect, b"")
        while found := pattern.search(text, at):
            lexeme = self._lexeme(found)
            if delimiter := found["delimiter"]:
                own = b"" if delimiter == b";" else delimiter
                pattern = _pattern(self._dialect, own)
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
            kind, end = "string", self._string_end(found, found[0], found[0].decode())
        elif kind == "chosen":
            closing = found[0].partition(b"'")[2].translate(_CLOSERS) + b"'"
            kind, end = "string", self._string_end(found, closing, "a quote")
        elif kind == "block":
            kind, end = "comment", self._comment_end(start)
        if kind == "comment" and (
            _DIRECTIVE.match(text, start) or _TEMPLATE_TAG.search(text, start, end)
        ):
            kind = "directive"
        written = text[start:end]
        return Lexeme(kind, written.strip(), end - len(written.lstrip()), end)

    def _string_end(self, opening: re.Match[bytes], closing: bytes, what: str) -> int:
        if (at := self._text.find(closing, opening.end())) < 0:
            raise Malformed(f"{what} is not closed", self._text, opening.start())
        return at + len(closing)

    def _comment_end(self, start: int) -> int:
        depth = 1
        if self._dialect.is_mysql and (end := self._text.find(b"*/", start + 2)) >= 0:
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
