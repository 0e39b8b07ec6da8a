"""Finds the functions whose bodies came out of a caller, or went into one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from pairofcleats import sketch
from pairofcleats.compare.v2.callers import Edit
from pairofcleats.compare.v2.items import FUNCTION, Item
from pairofcleats.events import Origin

# A name that more new functions share than this does not say which one is called.
_MAX_NAMESAKES = 24
# A function that was cut out of one that was itself cut out, and so on.
_MAX_DEPTH = 3
_SHORT = 20


class _Caller(NamedTuple):
    """`whole` has the code in itself, and `rest` calls it. Each is its calls and its sketch.

    `origin` is the caller on the side of `whole`, and `home` on that of `rest`.
    """

    origin: Origin
    home: Origin
    whole: tuple[frozenset[str], bytes]
    rest: tuple[frozenset[str], bytes]


def extracted(added: Sequence[Item], edits: Sequence[Edit]) -> dict[Item, list[Origin]]:
    return _hosts(
        added,
        (
            _Caller(e.before, e.after, (e.old_calls, e.old_sketch), (e.new_calls, e.new_sketch))
            for e in edits
        ),
    )


def inlined(removed: Sequence[Item], edits: Sequence[Edit]) -> dict[Item, list[Origin]]:
    return _hosts(
        removed,
        (
            _Caller(e.after, e.before, (e.new_calls, e.new_sketch), (e.old_calls, e.old_sketch))
            for e in edits
        ),
    )


def _hosts(items: Sequence[Item], callers: Iterable[_Caller]) -> dict[Item, list[Origin]]:
    by_name: defaultdict[str, list[Item]] = defaultdict(list)
    for item in items:
        if item.family == FUNCTION and item.chunk.symbol and not item.is_constructor:
            by_name[item.own_name].append(item)
    callable_ones = {name: each for name, each in by_name.items() if len(each) <= _MAX_NAMESAKES}
    found: defaultdict[Item, list[Origin]] = defaultdict(list)
    for caller in callers if callable_ones else ():
        for item in _parts(caller, callable_ones):
            found[item].append(caller.origin)
    return found


def _parts(caller: _Caller, by_name: dict[str, list[Item]]) -> Iterator[Item]:
    """Of namesakes, only the one that fits best."""
    names = sorted(caller.rest[0] & by_name.keys())
    if not names or not caller.whole[1]:
        return
    whole, rest = sketch.unpack(caller.whole[1]), sketch.unpack(caller.rest[1])
    lost_calls, seen = caller.whole[0] - caller.rest[0], set()
    for _ in range(_MAX_DEPTH):
        inner: set[str] = set()
        for name in names:
            meant, is_near = _meant(by_name[name], caller)
            # A name that it called before may well mean something else, so only the text counts.
            lost = lost_calls if is_near or name not in caller.whole[0] else frozenset()
            fits = {item: _fit(item, whole, rest, lost) for item in meant if item not in seen}
            if fits and fits[best := max(fits, key=fits.__getitem__)]:
                seen.add(best)
                inner |= best.calls
                yield best
        names = sorted(inner & by_name.keys())


def _meant(namesakes: list[Item], caller: _Caller) -> tuple[list[Item], bool]:
    """The nearest to the caller, and whether they are its siblings."""
    in_file = [item for item in namesakes if item.path == caller.home.file]
    siblings = [item for item in in_file if item.parent == caller.home.name.rpartition(".")[0]]
    return siblings or in_file or namesakes, bool(siblings)


def _fit(item: Item, whole: frozenset[int], rest: frozenset[int], lost: frozenset[str]) -> float:
    """How much of the item left the caller, or 0 if that is too little to tell from chance."""
    assert item.chunk.symbol is not None
    own = sketch.unpack(item.chunk.symbol.sketch)
    known_to = sketch.known_to(own, whole, rest)
    own = frozenset(each for each in own if each <= known_to)
    # Its head is new in any case.
    size = max(1, min(len(own), item.chunk.symbol.body_words - 1))
    held, moved = len(own & whole) / size, len((own & whole) - rest)
    calls = len(item.calls & lost)
    is_by_text = moved >= 2 and moved / size >= 0.25 and held >= 0.4
    # A short one's words are mostly parameters, which have new names.
    is_short = item.chunk.symbol.body_words <= _SHORT and (moved or calls == len(item.calls))
    is_by_calls = calls >= max(1, len(item.calls) / 2) and (is_short or (moved and held >= 0.25))
    return moved / size + calls if is_by_text or is_by_calls else 0
