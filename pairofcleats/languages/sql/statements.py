"""Groups tokens into statements. A wrong cut misnames a change, and never hides one."""

from collections.abc import Iterator, Sequence

from pairofcleats.languages.sql.lexemes import Lexeme

REMARKS = ("comment", "directive")
ROUTINES = (b"FUNCTION", b"PROCEDURE", b"PROC", b"TRIGGER", b"EVENT", b"PACKAGE")
OBJECTS = (
    *ROUTINES,
    *b"""TABLE VIEW INDEX SEQUENCE TYPE DOMAIN SCHEMA DATABASE EXTENSION POLICY RULE ROLE USER
    SYNONYM AGGREGATE COLLATION PUBLICATION SUBSCRIPTION SERVER STATISTICS TABLESPACE""".split(),
)
_MAX_OPTIONS = 16
_NO_BLOCK = (b";", b"TRAN", b"TRANSACTION", b"WORK", b"DISTRIBUTED", b"DIALOG", b"CONVERSATION")
_CLOSED_BY_NAME = (b"IF", b"LOOP", b"WHILE", b"REPEAT", b"FOR")


def object_at(code: Sequence[Lexeme], start: int = 0) -> int | None:
    """Where the sort of object stands, in a statement that starts with `CREATE` or the like."""
    for at in range(start + 1, min(start + _MAX_OPTIONS, len(code))):
        word, before = code[at].text.upper(), code[at - 1].text
        if word in OBJECTS and before not in (b"=", b"@"):
            is_event_trigger = word == b"EVENT" and _word(code, at + 1) == b"TRIGGER"
            return at + is_event_trigger
        if word in (b";", b"AS", b"ON") and at > start + 1:
            break
    return None


def statements(code: Sequence[Lexeme], has_batches: bool) -> Iterator[tuple[int, int]]:
    """The first and the last token of each. `code` is without comments."""
    at, has_delimiter = 0, False
    while at < len(code):
        if code[at].kind == "command":
            if code[at].text.upper().startswith(b"DELIMITER"):
                has_delimiter = code[at].text.split()[-1] != b";"
            last = at
        elif not _is_routine(code, at):
            last = _plain_end(code, at)
        elif has_batches or has_delimiter:
            ends = (end for end in range(at, len(code)) if code[end].kind == "border")
            last = next(ends, len(code) - 1)
        else:
            last = _routine_end(code, at)
        yield at, last
        at = last + 1


def _word(code: Sequence[Lexeme], at: int) -> bytes:
    return code[at].text.upper() if at < len(code) else b""


def _is_routine(code: Sequence[Lexeme], start: int) -> bool:
    at = object_at(code, start) if code[start].text in (b"CREATE", b"ALTER") else None
    return at is not None and _word(code, at) in ROUTINES


def _plain_end(code: Sequence[Lexeme], start: int) -> int:
    """T-SQL needs no semicolon, so a definition also ends the statement before it."""
    lists_rights = _word(code, start) in (b"GRANT", b"REVOKE", b"DENY", b"SHOW", b"EXPLAIN")
    for at in range(start, len(code)):
        if code[at].kind in ("stop", "border"):
            return at
        if at > start and not lists_rights and _starts_definition(code, at):
            return at - 1
    return len(code) - 1


def _starts_definition(code: Sequence[Lexeme], at: int) -> bool:
    if code[at].text == b"CREATE":
        return code[at - 1].text != b"GRANT" and object_at(code, at) is not None
    return code[at].text in (b"ALTER", b"DROP") and _word(code, at + 1) == b"TABLE"


def _routine_end(code: Sequence[Lexeme], start: int) -> int:
    """The semicolons between `BEGIN` and its `END` are the routine's own."""
    depth = 0
    for at in range(start, len(code)):
        kind, word = code[at].kind, code[at].text.upper()
        if kind == "border" or (kind == "stop" and depth <= 0):
            return at
        if kind != "word" or code[at - 1].text == b".":
            continue
        if word == b"CREATE" and at > start and _is_routine(code, at):
            return at - 1
        if word == b"BEGIN":
            depth += _word(code, at + 1) not in _NO_BLOCK
        elif word == b"CASE":
            depth += _word(code, at - 1) != b"END"
        elif word == b"END":
            depth -= _word(code, at + 1) not in _CLOSED_BY_NAME
    return len(code) - 1
