"""A symbol's history: it is followed from version to version, in the order of their ancestry.

The rows' `lineage` is of no use here, since it follows the order of the syncs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats.errors import Warn
from pairofcleats.sync.counterparts import Counterparts
from pairofcleats.sync.matches import Definition, Match
from pairofcleats.sync.result import HistoryEntry
from pairofcleats.sync.schema import chunks, files
from pairofcleats.sync.store import Store
from pairofcleats.sync.timeline import Point
from pairofcleats.versions.workspace import Workspace

# An entry's own fields tell of a new name, and calls are part of the body.
_IMPLIED = ("name", "relations")


class _Sighting(NamedTuple):
    point: Point
    symbol: Definition


class _Step(NamedTuple):
    """What became of a symbol at `point`, against the earlier version `since`."""

    point: Point
    since: Point | None
    before: Definition | None
    after: Definition | None
    changes: tuple[str, ...] = ()

    @property
    def symbol(self) -> Definition:
        symbol = self.after or self.before
        assert symbol is not None
        return symbol


def history(
    store: Store,
    connection: sa.Connection,
    points: Sequence[Point],
    symbol: str,
    workspace: Workspace,
    warn: Warn,
) -> list[HistoryEntry]:
    """`symbol` is a name that it has ever had, qualified or not, perhaps after `FILE:`."""
    counterparts = Counterparts(connection, store.repo, workspace)
    follower = _Follower(points, counterparts)
    named = _named(connection, store.repo, points, counterparts, symbol)
    tracks = [steps for sighting in named if (steps := follower.track(sighting))]
    ranks = {point: at for at, point in enumerate(points)}
    tracks.sort(key=lambda t: (t[-1].symbol[:2], ranks[t[0].point], t[0].symbol.start))
    for path, names in follower.unreadable.items():
        warn(f"{path} does not parse in {', '.join(names)}, so the symbol was not seen there.")
    previous = {point: earlier for earlier, point in pairwise(points)}
    is_pruned = store.versions(connection)[0].number > 1
    return [
        _entry(step, number, previous.get(step.point), is_pruned=is_pruned)
        for number, steps in enumerate(tracks, 1)
        for step in steps
    ]


def _named(
    connection: sa.Connection,
    repo: int,
    points: Sequence[Point],
    counterparts: Counterparts,
    symbol: str,
) -> list[_Sighting]:
    """The definitions that the strictest reading of `symbol` finds."""
    file, _, name = symbol.rpartition(":")
    likely = sa.select(chunks.c.path).where(
        chunks.c.repo == repo,
        (chunks.c.name == symbol) | (chunks.c.own_name == symbol) | (chunks.c.path == file),
    )
    # The rows of a file that stopped parsing are those of another version.
    broken = sa.select(files.c.path).where(files.c.repo == repo, files.c.last_good.is_not(None))
    seen = [
        _Sighting(point, each)
        for path in sorted(connection.scalars(likely.union(broken)))
        for point in points
        for each in counterparts.symbols(point.version, path)
    ]
    readings: tuple[Callable[[Definition], bool], ...] = (
        lambda each: each.name == symbol,
        lambda each: each.path == file and name in (each.name, each.own_name),
        lambda each: each.own_name == symbol,
    )
    return next(filter(None, ([s for s in seen if fits(s.symbol)] for fits in readings)), [])


class _Follower:
    """`unreadable` has, by path, the versions in which a syntax error hid a symbol."""

    def __init__(self, points: Sequence[Point], counterparts: Counterparts) -> None:
        self.unreadable: defaultdict[str, dict[str, None]] = defaultdict(dict)
        self._counterparts = counterparts
        self._ranks = {point: at for at, point in enumerate(points)}
        self._seen: set[_Sighting] = set()
        self._children: dict[Point, list[Point]] = {point: [] for point in points}
        for point in points:
            for parent in point.parents:
                self._children[parent].append(point)

    def track(self, start: _Sighting) -> list[_Step]:
        """The steps that changed this symbol, oldest first. Empty if it was followed before."""
        steps: list[_Step] = []
        waiting = [start]
        while waiting:
            if (here := waiting.pop()) in self._seen:
                continue
            self._seen.add(here)
            earlier = list(self._neighbours(here, forward=False))
            steps += _arrival(here, earlier)
            waiting += [_Sighting(point, match.before) for point, match in earlier if match]
            for point, match in self._neighbours(here, forward=True):
                if match:
                    waiting.append(_Sighting(point, match.after))
                else:
                    steps.append(_Step(point, here.point, here.symbol, None))
        steps.sort(key=lambda s: (self._ranks[s.point], -self._ranks[s.since or s.point]))
        kept: list[_Step] = []
        present = {step.point for step in steps if step.after}
        for step in steps:
            if step.after or not (step.point in present or _is_gone_already(step, kept)):
                kept.append(step)
        return kept

    def _neighbours(
        self, here: _Sighting, *, forward: bool
    ) -> Iterator[tuple[Point, Match | None]]:
        """Looks past the versions in which the symbol cannot be seen."""
        reached = [here.point]
        for origin in reached:
            for point in self._children[origin] if forward else origin.parents:
                if point in reached:
                    continue
                old, new = (here.point, point) if forward else (point, here.point)
                asked = old.version, new.version, here.symbol
                if not self._counterparts.may_hide(*asked, is_old=forward):
                    yield point, self._counterparts.match(*asked, is_old=forward)
                    continue
                reached.append(point)
                if not self._counterparts.parses(point.version, here.symbol.path):
                    self.unreadable[here.symbol.path][point.name] = None


def _arrival(here: _Sighting, earlier: Sequence[tuple[Point, Match | None]]) -> list[_Step]:
    """A merge that takes a symbol as one of its sides had it does not change it."""
    steps = [
        _Step(here.point, point, match.before, here.symbol, _told(match.changes))
        for point, match in earlier
        if match
    ]
    if not steps:
        return [_Step(here.point, earlier[0][0] if earlier else None, None, here.symbol)]
    return steps[:1] if all(map(_difference, steps)) else []


def _told(changes: Sequence[str]) -> tuple[str, ...]:
    return tuple(change for change in changes if change not in _IMPLIED)


def _is_gone_already(removal: _Step, earlier: Sequence[_Step]) -> bool:
    """Whether it only merges a branch on which the symbol was removed."""
    point = removal.point
    return len(point.parents) > 1 and any(
        not step.after and (step.point is point or point.follows(step.point)) for step in earlier
    )


def _difference(step: _Step) -> str | None:
    before, after = step.before, step.after
    if not (before and after):
        return "added" if after else "removed"
    if before.own_name != after.own_name:
        return "renamed"
    if (before.path, before.name) != (after.path, after.name):
        return "moved"
    return "changed" if step.changes else None


def _entry(step: _Step, track: int, previous: Point | None, *, is_pruned: bool) -> HistoryEntry:
    point, symbol, before = step.point, step.symbol, step.before or step.symbol
    change = _difference(step) or "changed"
    is_blind = step.since is None and (is_pruned or bool(point.parents))
    if is_blind or point.order != "ancestry":
        change = {"added": "present", "removed": "absent"}.get(change, change)
    is_plain = step.since is previous and point.order == "ancestry"
    return HistoryEntry(
        version=point.version.number,
        ref=point.label.ref,
        commit=point.label.commit,
        synced_at=point.version.created_at,
        change=change,
        changes=step.changes,
        file=symbol.path,
        name=symbol.name,
        line=symbol.line,
        before_file=before.path if before.path != symbol.path else None,
        before_name=before.name if before.name != symbol.name else None,
        signature=symbol.signature,
        track=track,
        compared_with=step.since.name if step.since and not is_plain else None,
        order=point.order,
    )
