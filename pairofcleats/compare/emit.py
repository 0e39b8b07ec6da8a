"""Turns what the matching found into events, in their fixed order."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from msgspec import structs

from pairofcleats.events import (
    ChunkEvent,
    ChunkState,
    DependencyState,
    Event,
    LimitEvent,
    Origin,
    RelationEvent,
)
from pairofcleats.model import Chunk, Dependency, Edge, Outline, describe_faults, fresh_faults


def logical_key(chunk: Chunk, with_segment: bool = True) -> str:
    segment = chunk.segment_id if with_segment else ""
    return f"{segment}|{chunk.kind or ''}|{chunk.name or ''}|{chunk.signature or ''}"


def edges_of(chunk: Chunk) -> list[Edge]:
    # Usage edges list the names used anywhere in the file, so they say nothing of this chunk.
    return [edge for edge in chunk.edges if edge.type != "usage"]


def skipped(
    mode: str, file: str | None, reason: str, count: int | None = None, limit: int | None = None
) -> LimitEvent:
    return LimitEvent(
        kind="limits.chunkDiffSkipped",
        mode=mode,
        file=file,
        reason=reason,
        count=count,
        limit=limit,
    )


def unparsed(mode: str, file: str, old: str | None, new: str | None) -> LimitEvent:
    """From each side's error. `detail` gives the newer one, and says which sides have one."""
    sides = "both sides" if old else "newer side"
    detail = f"{sides}: {new}" if new else f"older side: {old}"
    return structs.replace(skipped(mode, file, "parse-error"), detail=detail)


def unreadable(mode: str, file: str, old: Outline, new: Outline) -> LimitEvent:
    """It names the stretches that are not the same text on both sides."""
    was, now = fresh_faults(old, new), fresh_faults(new, old)
    errors = (
        describe_faults(fresh) if fresh else None if side.unreadable else side.parse_error
        for side, fresh in ((old, was), (new, now))
    )
    before_lines, lines = (tuple((s.start_line, s.end_line) for s in each) for each in (was, now))
    return structs.replace(unparsed(mode, file, *errors), lines=lines, before_lines=before_lines)


class ContentEvents:
    """Collects the chunk and relation events of one file, and iterates them in order."""

    def __init__(self, mode: str, file: str, *, with_segments: bool = True) -> None:
        self._with_segments = with_segments
        self._mode = mode
        self._file = file
        self._chunks: list[ChunkEvent] = []
        self._ranges: dict[str, tuple[DependencyState | None, DependencyState | None]] = {}
        self._relations: set[tuple[str, str, str, str]] = set()

    def chunk(
        self,
        verb: str,
        before: Chunk | None,
        after: Chunk | None,
        before_file: str | None = None,
        changes: tuple[str, ...] = (),
        *,
        hosts: Sequence[Origin] = (),
        merged_into: Origin | None = None,
    ) -> None:
        """`hosts` are the callers that an added chunk came out of, or a removed one went into."""
        newest = after or before
        assert newest is not None
        self._chunks.append(
            ChunkEvent(
                kind=f"chunk.{verb}",
                mode=self._mode,
                file=self._file,
                before_file=before_file,
                logical_key=logical_key(newest, self._with_segments),
                changes=changes,
                before=_state(before),
                after=_state(after),
                extracted_from=tuple(hosts) if after else (),
                inlined_into=tuple(hosts) if before else (),
                merged_into=merged_into,
            )
        )

    def forget(self, chunk: Chunk) -> None:
        self._chunks = [event for event in self._chunks if event.after != _state(chunk)]

    def edges(
        self, old_key: str, old: Collection[Edge], new_key: str, new: Collection[Edge]
    ) -> None:
        """An edge is reported under the key of the side that has it."""
        for edge in set(old).difference(new):
            self._relations.add((old_key, edge.to, edge.type, "relation.removed"))
        for edge in set(new).difference(old):
            self._relations.add((new_key, edge.to, edge.type, "relation.added"))

    def dependencies(self, old: Sequence[Dependency], new: Sequence[Dependency]) -> None:
        """One whose range or scope changed is removed and added, and each event has both sides."""
        was, now = _by_name(old), _by_name(new)
        for name in was.keys() | now.keys():
            if was.get(name) != now.get(name):
                self._ranges[name] = was.get(name), now.get(name)
                for kind, side in ("relation.removed", was), ("relation.added", now):
                    if name in side:
                        self._relations.add(("", name, "depends", kind))

    def __iter__(self) -> Iterator[Event]:
        yield from sorted(self._chunks, key=_chunk_order)
        for from_key, to_key, type, kind in sorted(self._relations):
            before, after = self._ranges[to_key] if type == "depends" else (None, None)
            yield RelationEvent(
                kind=kind,
                mode=self._mode,
                file=self._file,
                from_key=from_key,
                to_key=to_key,
                type=type,
                before=before,
                after=after,
            )


def _by_name(dependencies: Sequence[Dependency]) -> dict[str, DependencyState]:
    groups = {name: list(group) for name, group in groupby(sorted(dependencies), lambda d: d.name)}
    return {
        name: DependencyState(
            version=" | ".join(sorted({each.version for each in group})),
            scope=", ".join(sorted({each.scope for each in group})),
        )
        for name, group in groups.items()
    }


def _state(chunk: Chunk | None) -> ChunkState | None:
    if chunk is None:
        return None
    return ChunkState(
        chunk_id=chunk.chunk_id,
        kind=chunk.kind,
        name=chunk.name,
        signature=chunk.signature,
        range=chunk.range,
    )


def _chunk_order(event: ChunkEvent) -> tuple[str, int, int, str, int, int, str]:
    state = event.after or event.before
    assert state is not None
    at = state.range
    # What follows the kind only breaks ties, so that the order of stored rows never shows.
    tie = (at.end, at.end_line or 0, state.chunk_id or "")
    return (event.logical_key, at.start_line or 0, at.start, event.kind, *tie)
