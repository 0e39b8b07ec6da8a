"""Names each statement for the object that it defines or acts on."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pairofcleats.languages.notes import one_line
from pairofcleats.languages.parts import Division, Part
from pairofcleats.languages.sql.lexemes import Lexeme, has_batches, lexemes
from pairofcleats.languages.sql.statements import REMARKS, ROUTINES, object_at, statements

_FILLERS = frozenset(b"IF NOT EXISTS CONCURRENTLY ONLY INTO FROM OR IGNORE REPLACE TABLE".split())
_ON_ROWS = (b"INSERT", b"REPLACE", b"UPDATE", b"DELETE", b"MERGE", b"COPY", b"TRUNCATE")
_BODY_OPENERS = (b"AS", b"IS", b"BEGIN", b"RETURN")
_QUERY_NAME = re.compile(rb"--\s*name:\s*([\w-]+)")
_STATEMENT = "Statement"
_QUOTES = b"\"'`[]"
_MAX_NAME = 200


class _Named(NamedTuple):
    """`first` and `last` count lexemes. So does `name_span`, which is empty for a mere action."""

    kind: str
    name: str
    first: int
    last: int
    name_span: range = range(0)


def divide(text: bytes) -> Division:
    found = lexemes(text)
    parts, rest, doc, done = [], list[bytes](), list[bytes](), 0
    for each in _merged(_named(found, has_batches(text))):
        top = _comments_above(text, found, each.first, done)
        rest += _code(found[done:top])
        doc += _comments(found[done:top])
        parts.append(_part(text, found, each, top, len(rest)))
        done = each.last + 1
    return Division(parts=parts, rest=rest + _code(found[done:]), doc=doc + _comments(found[done:]))


def _code(found: Sequence[Lexeme]) -> list[bytes]:
    return [each.text for each in found if each.kind != "comment"]


def _comments(found: Sequence[Lexeme]) -> list[bytes]:
    return [each.text for each in found if each.kind == "comment"]


def _named(found: Sequence[Lexeme], has_batches: bool) -> Iterator[_Named | None]:
    """None for a statement that has no object, such as `COMMIT`."""
    places = [at for at, each in enumerate(found) if each.kind not in REMARKS]
    code, done = [found[at] for at in places], 0
    for first, last in statements(code, has_batches):
        start, end = places[first], places[last]
        labels = ((at, _QUERY_NAME.match(found[at].text)) for at in range(done, start))
        if label := next(((at, match[1]) for at, match in labels if match), None):
            yield _Named("Query", label[1].decode(), label[0], end)
        elif described := _describe(code[first : last + 1]):
            kind, name, span = described
            own = range(places[first + span[0]], places[first + span[-1]] + 1) if span else span
            yield _Named(kind, name, start, end, own)
        elif first < last or code[first].kind != "border":
            yield None
        done = end + 1


def _merged(named: Iterator[_Named | None]) -> Iterator[_Named]:
    """A run of statements that do the same to one object, as a dump's `INSERT`s do, is one."""
    last = None
    for each in named:
        if last and each and each.kind == last.kind == _STATEMENT and each.name == last.name:
            last = last._replace(last=each.last)
            continue
        yield from [last] if last else ()
        last = each
    yield from [last] if last else ()


def _describe(code: Sequence[Lexeme]) -> tuple[str, str, range] | None:
    """The kind, the name, and for a definition the tokens that spell its name."""
    verb = code[0].text.upper()
    if verb in _ON_ROWS:
        name, _ = _name_at(code, 1)
        return (_STATEMENT, f"{verb.decode()} {name}", range(0)) if name else None
    if verb == b"COMMENT" and len(code) > 3:
        name, _ = _name_at(code, 3 + (code[3].text.upper() == b"VIEW"))
        return _STATEMENT, f"COMMENT ON {name}", range(0)
    at = object_at(code) if verb in (b"CREATE", b"ALTER", b"DROP") else None
    if at is None:
        return None
    sort = code[at].text.upper().decode()
    sort = "PROCEDURE" if sort == "PROC" else sort
    name, span = _name_at(code, at + 1)
    if not name:  # An index needs no name.
        table, _ = _name_at(code, span.start + 1)
        name = f"ON {table}"
    # T-SQL's `ALTER` gives a routine or a view its whole text anew.
    is_whole = sort.encode() in (*ROUTINES, b"VIEW") and any(each.text == b"AS" for each in code)
    if verb == b"CREATE" or (verb == b"ALTER" and is_whole):
        return f"{sort.title()}Declaration", name, span
    return _STATEMENT, f"{verb.decode()} {sort} {name}", range(0)


def _name_at(code: Sequence[Lexeme], start: int) -> tuple[str, range]:
    """A dotted name, without its quotes."""
    while start < len(code) and code[start].text.upper() in _FILLERS:
        start += 1
    steps, at = [], start
    while at < len(code) and code[at].kind in ("word", "quoted", "string"):
        if code[at].text in (b"ON", b"SET"):
            break
        steps.append(code[at].text.strip(_QUOTES).decode(errors="replace"))
        at += 1
        if at + 1 >= len(code) or code[at].text != b".":
            break
        at += 1
    return " ".join(".".join(steps).split())[:_MAX_NAME], range(start, at)


def _comments_above(text: bytes, found: Sequence[Lexeme], first: int, floor: int) -> int:
    """They start their lines, and no blank line parts them from the statement."""
    while first > floor and (above := found[first - 1]).kind == "comment":
        starts_line = first == 1 or b"\n" in text[found[first - 2].end : above.start]
        if not starts_line or text.count(b"\n", above.end, found[first].start) > 1:
            break
        first -= 1
    return first


def _part(text: bytes, found: Sequence[Lexeme], named: _Named, top: int, anchor: int) -> Part:
    kind, name, first, last, name_span = named
    split = _body_start(found, named) if name_span else first
    head, signature = [], None
    if name_span:
        is_cut = len(name) == _MAX_NAME
        spelling = [_spelling(each, is_cut) for each in found[name_span.start : name_span.stop]]
        head = [
            *_code(found[first : name_span.start]),
            *spelling,
            *_code(found[name_span.stop : split]),
        ]
        written = text[found[first].start : found[split - 1].end]
        signature = one_line(written[:8000].decode(errors="replace"))
    return Part(
        kind,
        name,
        found[first].start,
        found[last].end,
        _code(found[split : last + 1]),
        _comments(found[top : last + 1]),
        head,
        signature,
        comments_start=found[top].start,
        anchor=anchor,
    )


def _spelling(step: Lexeme, is_cut: bool) -> bytes:
    """A name is left out, so that a rename shows as one. What the chunk's name loses is kept."""
    if is_cut or step.kind == "directive":
        return step.text
    if step.kind not in ("quoted", "string"):
        return step.text[:1] * (step.kind != "word")
    shown = " ".join(step.text.strip(_QUOTES).decode(errors="replace").split())
    return step.text[:1] if shown.encode() == step.text[1:-1] else step.text


def _body_start(found: Sequence[Lexeme], named: _Named) -> int:
    """A routine's head has its parameters and its result. Any other ends with the name."""
    if named.kind in ("FunctionDeclaration", "ProcedureDeclaration"):
        depth = 0
        for at in range(named.name_span.stop, named.last):
            word = found[at].text.upper()
            depth += (word == b"(") - (word == b")")
            is_type = found[at - 1].text.startswith(b"@")  # As in `@count AS int`.
            if not depth and word in _BODY_OPENERS and not is_type:
                return at
    return named.name_span.stop
