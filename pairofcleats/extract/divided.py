"""The outline of a file that its language divides into code for a grammar, and other parts."""

from collections.abc import Iterator, Sequence

from msgspec import structs

from pairofcleats.extract.fingerprints import fingerprint, sketch_words, span_hash
from pairofcleats.extract.text import Positions
from pairofcleats.languages.parts import Division, Part
from pairofcleats.model import (
    MAX_SIGNATURE,
    MODULE,
    Chunk,
    Edge,
    Fingerprints,
    Import,
    Outline,
    Symbol,
)
from pairofcleats.references import UNKNOWN, Argument, Reference

_ANY_ARGUMENTS = (Argument(UNKNOWN, "*"),)


def outline_divided(text: bytes, division: Division, *, detailed: bool) -> Outline:
    if division.language:
        from pairofcleats.extract.code import outline_code

        range_of = Positions(text).range
        base = outline_code(division.code, division.language, detailed=detailed, range_of=range_of)
    else:
        base = _outline_rest(text, division)
    positions = Positions(text)
    parts = [_chunk(text, part, positions, detailed) for part in division.parts]
    chunks = sorted([*base.chunks[1:], *parts], key=lambda chunk: chunk.range.start)
    prints = [
        f"{each.name} {symbol.fingerprints.signature} {symbol.fingerprints.body} {symbol.anchor}"
        for each in parts
        if (symbol := each.symbol)
    ]
    lines = Positions(text)
    imports = [Import(name, lines.range(at, at).start_line or 1) for at, name in division.imports]
    exports = dict(base.exports or ()) | dict(division.exports)
    return structs.replace(
        base,
        chunks=[base.chunks[0], *chunks],
        edges=tuple(sorted({*base.edges, *(Edge("import", each.module) for each in imports)})),
        imports=(*base.imports, *imports),
        exports=tuple(sorted(exports.items())) if division.exports else base.exports,
        tokens=fingerprint(" ".join([base.tokens, *prints]).encode()),
    )


def _outline_rest(text: bytes, division: Division) -> Outline:
    starts = [0, *(part.end for part in division.parts)]
    ends = [*map(_outer_start, division.parts), len(text)]
    between = b"\n".join(text[start:end] for start, end in zip(starts, ends, strict=True))
    layout = b"".join(map(bytes.strip, between.split(b"\n")))
    body = _digest(division.rest)
    symbol = Symbol(Fingerprints("", "", body, _doc_digest(division.doc), fingerprint(layout)))
    whole = Positions(text).range(0, len(text))
    chunk = Chunk("Module", MODULE, whole, span_hash=span_hash(layout), symbol=symbol)
    return Outline([chunk], tokens=body or "-")


def _chunk(text: bytes, part: Part, positions: Positions, detailed: bool) -> Chunk:
    span, outer = positions.range(part.start, part.end), _outer_start(part)
    words = b" ".join(part.body).split()
    prints = Fingerprints(
        _digest(part.head),
        "",
        _digest(part.body),
        _doc_digest(part.doc),
        fingerprint(text[outer : part.end]),
    )
    symbol = Symbol(
        prints,
        sketch=sketch_words(words),
        body_words=len(words),
        comment_lines=text.count(b"\n", outer, part.start),
        anchor=part.anchor,
        references=tuple(_references(text, part, span.start_line or 1)) if detailed else (),
    )
    return Chunk(
        part.kind,
        part.name,
        span,
        signature=part.signature and part.signature[:MAX_SIGNATURE],
        span_hash=span_hash(text[part.start : part.end]),
        edges=tuple(sorted({Edge("call", name) for _, name in part.calls})),
        symbol=symbol,
    )


def _references(text: bytes, part: Part, line: int) -> Iterator[Reference]:
    done = part.start
    for offset, name in part.calls:
        line, done = line + text.count(b"\n", done, offset), offset
        yield Reference(name, line, offset, _ANY_ARGUMENTS)


def _outer_start(part: Part) -> int:
    return part.start if part.comments_start is None else part.comments_start


def _digest(tokens: Sequence[bytes]) -> str:
    """With their lengths, so that no token can pass for two."""
    return fingerprint(b"".join([b"%d:%b" % (len(token), token) for token in tokens]))


def _doc_digest(comments: Sequence[bytes]) -> str:
    return fingerprint(b"".join(b"".join(comments).split()))
