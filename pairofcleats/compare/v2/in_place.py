"""Matches chunks that kept their name, and finds those that changed places."""

from collections import defaultdict, deque
from collections.abc import Callable, Container, Hashable, Sequence

from pairofcleats.compare.v2.items import Item, Match

Name = Callable[[Item], Hashable]


def _everything(item: Item) -> Hashable:
    symbol = item.chunk.symbol
    return item.chunk.kind, symbol.fingerprints if symbol else (item.signature, item.body)


# Each pass sees what the earlier ones left. The name is always part of the key.
_PASSES: tuple[Callable[[Item], Hashable], ...] = (
    _everything,
    lambda item: (item.chunk.kind, item.signature, item.body),
    lambda item: (item.chunk.kind, item.signature, item.chunk.modifiers),
    lambda item: (item.chunk.kind, item.signature),
    lambda item: (item.chunk.kind, item.body),
    lambda item: (item.chunk.kind, bool(item.body)),  # A stub is not its implementation.
    lambda item: item.chunk.kind,
    lambda item: None if item.name else item.chunk.kind,
)


def match_by_name(
    old: list[Item], new: list[Item], name: Name = lambda item: item.name
) -> tuple[list[Match], list[Item], list[Item]]:
    """The matches, and what is left of each side. Equal keys pair in source order."""
    matches: list[Match] = []
    for key in _PASSES:
        if not old or not new:
            break
        waiting: defaultdict[Hashable, deque[Item]] = defaultdict(deque)
        for item in old:
            waiting[name(item), key(item)].append(item)
        left = []
        for item in new:
            if candidates := waiting.get((name(item), key(item))):
                matches.append((candidates.popleft(), item))
            else:
                left.append(item)
        unmatched = {item for candidates in waiting.values() for item in candidates}
        old, new = [item for item in old if item in unmatched], left
    return matches, old, new


def note_places(sides: Sequence[list[Item]], matches: Sequence[Match]) -> None:
    """Tells each item that found no match after which of its siblings it stands."""
    starts = {item: match[1].chunk.range.start for match in matches for item in match}
    for items in sides:
        last: dict[str, int] = {}
        for item in items:
            if item in starts:
                last[item.parent] = starts[item]
            else:
                item.follows = last.get(item.parent, -1)


def reordered(matches: Sequence[Match], edited: Callable[[Match], bool]) -> set[Item]:
    """The fewest chunks, by their newer side, whose moves explain a new order among siblings.

    Where there is a choice, an edited chunk is the one that moved: it gets an event anyway.
    """
    families: defaultdict[str, list[Match]] = defaultdict(list)
    for match in matches:
        if not match[1].is_module:
            families[match[1].parent].append(match)
    moved: set[Item] = set()
    for family in families.values():
        family.sort(key=lambda match: (match[1].chunk.range.start, match[0].chunk.range.start))
        starts = [old.chunk.range.start for old, _ in family]
        if starts != (ordered := sorted(starts)):
            ranks = {start: rank for rank, start in enumerate(ordered)}
            weights = [len(family) + (not edited(match)) for match in family]
            kept = _heaviest_ascending([ranks[start] for start in starts], weights)
            moved.update(new for at, (_, new) in enumerate(family) if at not in kept)
    return moved


def displaced(matches: Sequence[Match], moved: Container[Item]) -> tuple[set[Item], set[Item]]:
    """By their newer side: the chunks that another chunk now holds, and those that still hold
    a member, but at another point of their own code.
    """
    partners = dict(matches)
    rehomed, rearranged = set(), set()
    for old, new in matches:
        was, now = old.chunk.symbol, new.chunk.symbol
        if not (was and now and old.holder and new.holder) or new in moved:
            continue
        if partners.get(old.holder) is new.holder:
            if was.anchor != now.anchor:
                rearranged.add(new.holder)
        elif old.holder in partners:
            rehomed.add(new)
    return rehomed, rearranged


def _heaviest_ascending(ranks: list[int], weights: list[int]) -> set[int]:
    """The indexes of the heaviest subsequence that never descends. A Fenwick tree: O(n log n)."""
    nothing = (0, -1)
    best = [nothing] * (len(ranks) + 1)
    previous: list[int] = []
    for index, (rank, weight) in enumerate(zip(ranks, weights, strict=True)):
        below, at = nothing, rank + 1
        while at:
            below, at = max(below, best[at]), at & (at - 1)
        previous.append(below[1])
        at = rank + 1
        while at < len(best):
            best[at] = max(best[at], (below[0] + weight, index))
            at += at & -at
    kept, index = set(), max(best)[1]
    while index >= 0:
        kept.add(index)
        index = previous[index]
    return kept
