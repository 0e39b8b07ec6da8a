"""Outlines two versions of a file without the definitions that are the same in both.

Each run of those is replaced by one short stand-in before the file is parsed. The diff of the two
outlines is that of the whole ones. Where that is not sure, there is no result.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from pairofcleats.extract.code import outline_code
from pairofcleats.extract.text import Positions
from pairofcleats.languages.protocol import Cutter, Piece
from pairofcleats.model import Outline, Range

_STAND_IN = "_same_text_"
_MAX_DEPTH = 4

Texts = tuple[bytes, bytes]


class _Run(NamedTuple):
    """`starts` has its place on each side. `scope` is empty, or its parent's name and a dot."""

    starts: tuple[int, int]
    size: int
    scope: str
    pieces: list[Piece]


def abridged(texts: Texts, language: str, cutter: Cutter) -> tuple[Outline, Outline] | None:
    whole = (0, len(texts[0])), (0, len(texts[1]))
    runs = list(_runs(texts, cutter, whole, ""))
    if not runs or any(_STAND_IN.encode() in text for text in texts):
        return None
    old, new = (_outline(texts[side], side, runs, language, cutter) for side in (0, 1))
    return (old, new) if _is_faithful(old, new, runs) else None


def _runs(
    texts: Texts, cutter: Cutter, spans: tuple[tuple[int, int], ...], scope: str
) -> Iterator[_Run]:
    old, new = (cutter.pieces(text, *span) for text, span in zip(texts, spans, strict=True))
    # An import that comes or goes is news only if no other names the same module.
    keeps_imports = _imports(old) != _imports(new)
    run = None
    for was, now in _in_place(_by_name(old), _by_name(new)):
        may_go = was.is_self_contained and not (was.is_import and keeps_imports)
        if may_go and texts[0][was.start : was.end] == texts[1][now.start : now.end]:
            if run and _adjoins(texts, cutter, run, was, now):
                run.pieces.append(was)
                run = run._replace(size=was.end - run.starts[0])
                continue
            yield from filter(None, [run])
            run = _Run((was.start, now.start), was.end - was.start, scope, [was])
        elif was.inside and now.inside and scope.count(".") < _MAX_DEPTH:
            yield from filter(None, [run])
            run = None
            inner = (was.inside, was.end + 1), (now.inside, now.end + 1)
            yield from _runs(texts, cutter, inner, f"{scope}{was.name}.")
    yield from filter(None, [run])


def _imports(pieces: list[Piece]) -> set[str]:
    return {piece.name for piece in pieces if piece.is_import}


def _by_name(pieces: list[Piece]) -> dict[str, Piece]:
    counts = Counter(piece.name for piece in pieces)
    return {piece.name: piece for piece in pieces if counts[piece.name] == 1}


def _in_place(old: dict[str, Piece], new: dict[str, Piece]) -> Iterator[tuple[Piece, Piece]]:
    """The pairs of one name that no other pair has passed, so that they explain no move."""
    ranks = {name: rank for rank, name in enumerate(name for name in new if name in old)}
    furthest = -1
    for rank, name in enumerate(name for name in old if name in new):
        if furthest < rank == ranks[name]:
            yield old[name], new[name]
        furthest = max(furthest, ranks[name])


def _adjoins(texts: Texts, cutter: Cutter, run: _Run, was: Piece, now: Piece) -> bool:
    gap = texts[0][run.starts[0] + run.size : was.start]
    return gap == texts[1][run.starts[1] + run.size : now.start] and bool(
        cutter.filler.fullmatch(gap)
    )


def _outline(text: bytes, side: int, runs: list[_Run], language: str, cutter: Cutter) -> Outline:
    parts, done, size = [], 0, 0
    # From each of these offsets in the short text, the real ones are greater by so much.
    offsets, shifts = [0], [0]
    for number, run in enumerate(runs):
        parts += [text[done : run.starts[side]], cutter.stand_in % f"{_STAND_IN}{number}".encode()]
        done, size = run.starts[side] + run.size, size + len(parts[-2]) + len(parts[-1])
        offsets.append(size)
        shifts.append(done - size)
    real = Positions(text)

    def range_of(start: int, end: int) -> Range:
        return real.range(*(at + shifts[bisect_right(offsets, at) - 1] for at in (start, end)))

    short = b"".join([*parts, text[done:]])
    return outline_code(short, language, detailed=False, range_of=range_of)


def _is_faithful(old: Outline, new: Outline, runs: list[_Run]) -> bool:
    """Whether each stand-in is a definition in its place, and no event can be about one."""
    if old.parse_error or new.parse_error:
        return False
    pieces = [(run.scope, piece) for run in runs for piece in run.pieces]
    if any(piece.is_import for _, piece in pieces) and _swap_imports(old, new):
        return False
    stand_ins = {f"{run.scope}{_STAND_IN}{number}" for number, run in enumerate(runs)}
    was, now = ([chunk.name or "" for chunk in each.chunks] for each in (old, new))
    shared, cut = set(was).intersection(now), {scope + piece.name for scope, piece in pieces}
    if not stand_ins <= shared or not cut.isdisjoint((*was, *now)):
        return False
    parents = {run.scope[:-1] for run in runs}
    if any(names.count(parent) > 1 for names in (was, now) for parent in parents):
        return False
    # Each name lies between the same two stand-ins, wherever it occurs.
    gaps = {
        (name, gap)
        for names in (was, now)
        for name, gap in zip(names, accumulate(n in stand_ins for n in names), strict=True)
        if name in shared
    }
    return len(gaps) == len(shared)


def _swap_imports(old: Outline, new: Outline) -> bool:
    """Whether the imports differ in a way that those which were cut out have a say in."""
    was, now = ({each.name for each in side.imports} for side in (old, new))
    return old.edges != new.edges or bool(was - now and now - was)
