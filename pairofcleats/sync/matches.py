"""Reads from a diff's events which definition became which, overload by overload."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from pairofcleats.events import ChunkEvent, ChunkState, Event, FileEvent
from pairofcleats.model import Outline
from pairofcleats.sync.parsed import own_name


class Definition(NamedTuple):
    """A symbol in one version. `start` tells overloads apart, and `body` is a fingerprint."""

    path: str
    name: str
    start: int
    line: int
    own_name: str
    parent: str
    signature: str | None
    body: str | None


class Match(NamedTuple):
    before: Definition
    after: Definition
    changes: tuple[str, ...] = ()


# None for a definition that was added or removed. One that the diff cannot account for is left out.
Matches = dict[Definition, Match | None]
_Key = Callable[[Definition], Hashable]


def definitions(path: str, outline: Outline) -> list[Definition]:
    """In source order."""
    return [
        Definition(
            path,
            chunk.name or "",
            chunk.range.start,
            chunk.range.start_line or 0,
            own_name(chunk),
            chunk.symbol.parent if chunk.symbol else "",
            chunk.signature,
            chunk.symbol.fingerprints.body if chunk.symbol else None,
        )
        for chunk in sorted(outline.chunks, key=lambda chunk: chunk.range.start)
    ]


def read_matches(
    events: Iterable[Event], was: Sequence[Definition], now: Sequence[Definition]
) -> tuple[Matches, Matches]:
    """By the older definition, and by the newer."""
    old, new = ({(d.path, d.name, d.start): d for d in side} for side in (was, now))
    pairing = _Pairing(was, now)
    paths: dict[str, str] = {}
    for event in events:
        if isinstance(event, FileEvent) and event.before_file:
            paths[event.before_file] = event.file
        elif isinstance(event, ChunkEvent):
            before = old.get(_place(event.before_file or event.file, event.before))
            pairing.note(before, new.get(_place(event.file, event.after)), event.changes)
    # What has no event is unchanged. It stayed in its file, or went along with its parent.
    pairing.by(lambda d: (paths.get(d.path, d.path), d.name), lambda d: (d.path, d.name))
    pairing.by(
        lambda d: (pairing.homes.get((d.path, d.parent)), d.own_name),
        lambda d: ((d.path, d.parent), d.own_name),
    )
    # A constructor is renamed with its class, and a method may lie in another file than its type.
    pairing.by(
        lambda d: (pairing.homes.get((d.path, d.parent)), d.body),
        lambda d: ((d.path, d.parent), d.body),
    )
    pairing.by(lambda d: (d.own_name, d.body) if d.parent else None, lambda d: (d.own_name, d.body))
    return pairing.forward, pairing.backward


class _Pairing:
    """`homes` has the newer path and name for each older one."""

    def __init__(self, was: Sequence[Definition], now: Sequence[Definition]) -> None:
        self.forward: Matches = {}
        self.backward: Matches = {}
        self.homes: dict[tuple[str, str], tuple[str, str]] = {}
        self._was = was
        self._now = now

    def note(
        self, before: Definition | None, after: Definition | None, changes: tuple[str, ...] = ()
    ) -> None:
        if before and after:
            self.forward[before] = self.backward[after] = Match(before, after, changes)
            self.homes[before.path, before.name] = after.path, after.name
        elif before:
            self.forward[before] = None
        elif after:
            self.backward[after] = None

    def by(self, older: _Key, newer: _Key) -> None:
        """Pairs what is left. Equal keys pair in source order."""
        waiting: defaultdict[Hashable, deque[Definition]] = defaultdict(deque)
        for each in self._now:
            if each not in self.backward:
                waiting[newer(each)].append(each)
        for each in self._was:
            if each not in self.forward and (found := waiting.get(older(each))):
                self.note(each, found.popleft())


def _place(path: str, state: ChunkState | None) -> tuple[str, str, int]:
    return (path, state.name or "", state.range.start) if state else (path, "", -1)
