"""Finds a symbol's older self with the diff itself, on some of the files of a commit."""

from collections.abc import Iterator, Sequence, Set

from msgspec import structs

from pairofcleats.compare.engine import compare, select_files
from pairofcleats.compare.options import UNLIMITED
from pairofcleats.compare.v2.items import name_under
from pairofcleats.events import ChunkEvent, ChunkState, FileEvent, LimitEvent
from pairofcleats.follow.sighting import Sighting, Step, matched
from pairofcleats.follow.sources import Sources
from pairofcleats.git.commits import Change
from pairofcleats.git.trees import Entry
from pairofcleats.model import Chunk, File, Outline
from pairofcleats.versions.parsing import describe

_OPTIONS = structs.replace(UNLIMITED, include_relations=False)


class _Side:
    """An `IndexReader` of a few files."""

    def __init__(self, sources: Sources, entries: Sequence[Entry]) -> None:
        self.entries = {entry.name: entry for entry in entries}
        self._sources = sources

    def seals(self) -> Set[str]:
        return frozenset()

    def files(self, skip: Set[str]) -> Sequence[File]:
        return [describe(entry, None, None) for entry in self.entries.values()]

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        return iter(self._sources.outlines([self.entries[file.path] for file in files]))

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        return files

    def chunks(self, path: str) -> Sequence[Chunk]:
        return self._sources.outline(self.entries[path]).chunks if path in self.entries else ()

    def sighting(self, path: str, state: Chunk | ChunkState) -> Sighting:
        chunk = next(each for each in self.chunks(path) if each.chunk_id == state.chunk_id)
        return sight(self._sources, self.entries[path], chunk)


def sight(sources: Sources, entry: Entry, chunk: Chunk) -> Sighting:
    return Sighting(entry, sources.outlined_text(entry), sources.outline(entry), chunk)


class PartialDiff:
    def __init__(self, sources: Sources, changes: Sequence[Change]) -> None:
        self._sources = sources
        self._old = _Side(sources, [each.before for each in changes if each.before])
        self._new = _Side(sources, [each.after for each in changes if each.after])
        pairs = select_files(self._old, self._new, _OPTIONS)
        events = list(compare("code", pairs, self._old, self._new, _OPTIONS))
        self._events = [each for each in events if isinstance(each, ChunkEvent)]
        self._limits = {each.file: each for each in events if isinstance(each, LimitEvent)}
        self._former = {e.file: e.before_file for e in events if isinstance(e, FileEvent)}

    @property
    def has_removals(self) -> bool:
        return any(event.after is None for event in self._events)

    def origin_of(self, seen: Sighting) -> Step:
        """The step back from a symbol of the newer side."""
        path, outline = seen.entry.name, self._sources.outline(seen.entry)
        former, limit = self._former.get(path) or path, self._limits.get(path)
        chunk = None if seen.is_lost else seen.find_in(outline)
        if chunk is None:
            return self._regained(seen, former, limit)
        new = Sighting(seen.entry, seen.text, outline, chunk)
        event = next((e for e in self._events if e.file == path and _is(e.after, chunk)), None)
        if event and event.before is None:
            return Step(None, "added", event=event)
        if event and event.before:
            old = self._old.sighting(event.before_file or path, event.before)
            step = matched(old, new, event.changes, moved=True)
        elif same := self._unchanged(new, former):
            old, step = same, matched(same, new, ())
        else:
            return self._regained(new, former, limit)
        if (
            limit
            and old.source != new.source
            and (_is_hit(old, limit.before_lines) or _is_hit(new, limit.lines))
        ):
            return step._replace(kind=step.kind or "unknown", doubt=limit.detail)
        return step

    def fate_of(self, old: Sighting) -> tuple[Step, Sighting | None]:
        """For a symbol of the older side: the step back to it, and what it became."""
        for event in self._events:
            if (event.before_file or event.file) == old.entry.name and _is(event.before, old.chunk):
                if event.after is None:
                    return Step(old, "removed", event=event), None
                new = self._new.sighting(event.file, event.after)
                return matched(old, new, event.changes, moved=True), new
        limit = self._limits.get(old.entry.name)
        return Step(old, "unknown", doubt=limit.detail) if limit else Step(old), None

    def _unchanged(self, new: Sighting, former: str) -> Sighting | None:
        """A symbol with no event stayed where it was, or went with its parent or its file."""
        homes = [(former, new.symbol.parent)]
        for event in self._events:
            outer = event.after.name if event.after else None
            if event.before and outer and f"{new.symbol.parent}.".startswith(f"{outer}."):
                parent = f"{event.before.name}{new.symbol.parent.removeprefix(outer)}"
                homes += [(event.before_file or event.file, parent), (former, parent)]
        taken = {event.before.chunk_id for event in self._events if event.before}
        for path, parent in homes:
            own = name_under(parent, new.symbol.parent, new.own_name)
            name = f"{parent}.{own}" if parent else own
            found = [
                c for c in self._old.chunks(path) if c.name == name and c.chunk_id not in taken
            ]
            if found:
                return self._old.sighting(path, _likest(found, new))
        return None

    def _regained(self, seen: Sighting, former: str, limit: LimitEvent | None) -> Step:
        """Where a side does not parse, the symbol is known by its name alone."""
        doubt = (limit and limit.detail) or "the symbol is not found in the file"
        if found := [each for each in self._old.chunks(former) if each.name == seen.name]:
            return Step(self._old.sighting(former, _likest(found, seen)), "unknown", doubt=doubt)
        entry = self._old.entries.get(former)
        if entry and self._sources.outline(entry).parse_error:
            return Step(seen.at(entry, b"", is_lost=True), "unknown", doubt=doubt)
        return Step(None, "unknown", doubt=doubt)


def _is(state: ChunkState | None, chunk: Chunk) -> bool:
    return state is not None and state.chunk_id == chunk.chunk_id


def _is_hit(symbol: Sighting, stretches: Sequence[tuple[int, int]]) -> bool:
    return any(first <= symbol.last_line and symbol.line <= last for first, last in stretches)


def _likest(namesakes: Sequence[Chunk], like: Sighting) -> Chunk:
    def likeness(chunk: Chunk) -> tuple[bool, bool, bool]:
        assert chunk.symbol is not None
        own, wanted = chunk.symbol.fingerprints, like.symbol.fingerprints
        return (
            own == wanted,
            own.signature == wanted.signature,
            chunk.chunk_id == like.chunk.chunk_id,
        )

    return max(namesakes, key=likeness)
