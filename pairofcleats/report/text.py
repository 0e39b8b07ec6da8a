"""A diff for people: counts by mode, then each changed file with its symbols."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from msgspec import Struct, structs

from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent, RelationEvent
from pairofcleats.report.caveats import describe_limit
from pairofcleats.report.terminal import paint, printable
from pairofcleats.summary import ModeSummary, Summary

_FILE_MARKS = {"added": "A", "removed": "D", "modified": "M", "renamed": "R"}
_CHUNK_MARKS = {"added": "+", "removed": "-", "modified": "~", "moved": ">"}
_COLOURS = {"added": "green", "removed": "red", "modified": "yellow"}
_EDGE_VERBS = {"call": "calls", "import": "imports", "usage": "uses"}
_MAX_NAMES = 8
_MAX_LABEL = 120


def render_diff(summary: Summary, events: Iterable[Event]) -> Iterator[str]:
    sides = f"{summary.from_side.ref} -> {summary.to_side.ref}"
    yield f"{paint(sides, 'bold')}  {paint(summary.diff_id, 'dim')}"
    width = max(map(len, summary.modes_summary), default=0)
    for mode, counts in summary.modes_summary.items():
        for number, line in enumerate(list(_counts(counts)) or ["no changes"]):
            yield f"  {paint(('' if number else mode).ljust(width), 'cyan')}  {line}"
    for mode, of_mode in groupby(events, lambda event: event.mode):
        yield ""
        if len(summary.modes) > 1:
            yield paint(mode, "cyan")
        for path, of_file in groupby(of_mode, lambda event: event.file):
            yield from _file(path, list(of_file))


def _counts(mode: ModeSummary) -> Iterator[str]:
    rows: dict[str, Struct] = {"files": mode.files, "symbols": mode.chunks, "edges": mode.relations}
    for noun, counts in rows.items():
        parts = [
            f"{count:,} {verb.removeprefix('edges_')}"
            for verb, count in structs.asdict(counts).items()
            if count
        ]
        if parts:
            yield f"{noun:<8} {', '.join(parts)}"
    if mode.limits.chunk_diff_skipped:
        yield paint(f"incomplete ({mode.limits.reason})", "magenta")


def _file(path: str | None, events: Sequence[Event]) -> Iterator[str]:
    first = events[0]
    if isinstance(first, FileEvent):
        verb = _verb(first)
        origin = f" (from {first.before_file})" if first.before_file else ""
        mark = paint(_FILE_MARKS.get(verb, "?"), _COLOURS.get(verb, "cyan"))
        yield f"{mark} {paint(first.file, 'bold')}{printable(origin)}"
    elif path is not None:
        yield f"  {paint(path, 'bold')}"
    for event in events:
        if isinstance(event, LimitEvent):
            yield ("    " if path else "") + paint(f"! {describe_limit(event)}", "magenta")
    yield from _symbols(
        [event for event in events if isinstance(event, ChunkEvent)],
        [event for event in events if isinstance(event, RelationEvent)],
    )


def _symbols(chunks: list[ChunkEvent], relations: list[RelationEvent]) -> Iterator[str]:
    edges = {key: list(group) for key, group in groupby(relations, lambda event: event.from_key)}
    shifted = [event for event in chunks if event.kind == "chunk.moved"]
    for event in sorted((e for e in chunks if e.kind != "chunk.moved"), key=_line):
        verb = _verb(event)
        mark = paint(_CHUNK_MARKS.get(verb, "?"), _COLOURS.get(verb, "cyan"))
        details = paint(", ".join(event.changes), "dim")
        yield f"    {mark} {_label(event)}  {details}".rstrip()
        if event.before and event.after and event.before.signature != event.after.signature:
            yield "        " + paint(f"was {_short(event.before.signature)}", "red")
            yield "        " + paint(f"now {_short(event.after.signature)}", "green")
        yield from _edges(edges.pop(event.logical_key, []), " " * 8)
    # Usage edges belong to the whole file and repeat on each of its chunks: they are shown once.
    others = [edge for group in edges.values() for edge in group]
    for key, group in groupby((e for e in others if e.type != "usage"), lambda e: e.from_key):
        if key:
            yield f"      {printable(_name_in(key))}"
        yield from _edges(list(group), " " * (8 if key else 4))
    if usages := [event for event in relations if event.type == "usage"]:
        yield f"    {_edge_line('usage', usages)}"
    if shifted:
        names = [_name_in(event.logical_key) for event in sorted(shifted, key=_line)]
        yield "    " + paint(f"> moved: {', '.join(_some(names))}", "dim")


def _edges(events: list[RelationEvent], indent: str) -> Iterator[str]:
    for type in sorted({event.type for event in events} - {"usage"}):
        yield indent + _edge_line(type, [event for event in events if event.type == type])


def _edge_line(type: str, events: list[RelationEvent]) -> str:
    words = [
        paint(_CHUNK_MARKS[verb] + _short(target), _COLOURS[verb])
        for verb, target in sorted({(_verb(event), event.to_key) for event in events})
    ]
    return f"{paint(_EDGE_VERBS.get(type, type), 'dim')} {' '.join(_some(words))}"


def _label(event: ChunkEvent) -> str:
    state = event.after or event.before
    if state is None:
        return printable(_name_in(event.logical_key))
    name = state.name or f"({state.kind or 'chunk'})"
    if event.before and event.after and event.before.name != event.after.name:
        name = f"{event.before.name} -> {name}"
    line = state.range.start_line
    return printable(_short(name)) + paint(f":{line}" if line else "", "dim")


def _name_in(logical_key: str) -> str:
    _, kind, name, *_ = [*logical_key.split("|"), "", ""]
    return _short(name or f"({kind or 'chunk'})")


def _line(event: ChunkEvent) -> int:
    state = event.after or event.before
    return (state.range.start_line or 0) if state else 0


def _verb(event: Event) -> str:
    return event.kind.partition(".")[2]


def _short(text: str | None) -> str:
    words = " ".join((text or "").split())
    return words if len(words) <= _MAX_LABEL else words[: _MAX_LABEL - 3] + "..."


def _some(names: list[str]) -> list[str]:
    if len(names) <= _MAX_NAMES + 1:
        return names
    return [*names[:_MAX_NAMES], f"and {len(names) - _MAX_NAMES:,} more"]
