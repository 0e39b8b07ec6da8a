"""A diff for people: counts by mode, then each changed file with its symbols."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from os.path import commonprefix

from msgspec import Struct, structs

from pairofcleats.compare.options import V1
from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent, RelationEvent
from pairofcleats.findings import Impact, Impacts
from pairofcleats.report.caveats import describe_limit
from pairofcleats.report.patch import Patches
from pairofcleats.report.terminal import paint, printable, short_ref
from pairofcleats.report.wording import (
    impact_lines,
    is_news,
    line_of,
    mode_change,
    name_in,
    name_of,
    signatures,
    verb_of,
    version_ranges,
)
from pairofcleats.summary import ModeSummary, Summary

_FILE_MARKS = {"added": "A", "removed": "D", "modified": "M", "renamed": "R"}
_CHUNK_MARKS = {"added": "+", "removed": "-", "modified": "~", "moved": ">"}
_COLOURS = {"added": "green", "removed": "red", "modified": "yellow"}
_EDGE_VERBS = {"call": "calls", "import": "imports", "usage": "uses"}
_PATCH_STYLES = {"+": "green", "-": "red", "@": "cyan"}
_MAX_NAMES = 8
_MAX_LABEL = 120


def render_diff(
    summary: Summary, events: Iterable[Event], patches: Patches, impacts: Impacts
) -> Iterator[str]:
    sides = f"{short_ref(summary.from_side.ref)} -> {short_ref(summary.to_side.ref)}"
    # The id of a diff of uncommitted files says nothing of their content, and cannot be looked up.
    has_id = {summary.from_side.ref, summary.to_side.ref}.isdisjoint(("worktree", "staged"))
    yield paint(sides, "bold") + f"  {paint(summary.diff_id, 'dim')}" * has_id
    width = max(map(len, summary.modes_summary), default=0)
    for mode, counts in summary.modes_summary.items():
        for number, line in enumerate(list(_counts(counts)) or ["no changes"]):
            yield f"  {paint(('' if number else mode).ljust(width), 'cyan')}  {line}"
    for mode, of_mode in groupby(events, lambda event: event.mode):
        yield ""
        if len(summary.modes) > 1:
            yield paint(mode, "cyan")
        for path, of_file in groupby(of_mode, lambda event: event.file):
            yield from _file(path, list(of_file), summary.kind == V1, patches, impacts)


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


def _file(
    path: str | None,
    events: Sequence[Event],
    shifts_are_moves: bool,
    patches: Patches,
    impacts: Impacts,
) -> Iterator[str]:
    first = events[0]
    if isinstance(first, FileEvent):
        verb = verb_of(first)
        share = f", {first.similarity:.0%} alike" if (first.similarity or 1) < 1 else ""
        origin = f" (from {first.before_file}{share})" if first.before_file else ""
        origin += f" ({change})" if (change := mode_change(first)) else ""
        mark = paint(_FILE_MARKS.get(verb, "?"), _COLOURS.get(verb, "cyan"))
        yield f"{mark} {paint(first.file, 'bold')}{printable(origin)}"
    elif path is not None:
        yield f"  {paint(path, 'bold')}"
    for event in events:
        if isinstance(event, LimitEvent):
            yield ("    " if path else "") + paint(f"! {describe_limit(event)}", "magenta")
    chunks = sorted((event for event in events if isinstance(event, ChunkEvent)), key=line_of)
    shifted = [event for event in chunks if shifts_are_moves and event.kind == "chunk.moved"]
    yield from _symbols(
        [event for event in chunks if not shifts_are_moves or event.kind != "chunk.moved"],
        [event for event in events if isinstance(event, RelationEvent)],
        first.before_file if isinstance(first, FileEvent) else None,
        patches,
        impacts,
    )
    if shifted:
        names = [_short(name_of(event)) for event in shifted]
        yield "    " + paint(f"> moved: {', '.join(_some(names))}", "dim")


def _symbols(
    chunks: list[ChunkEvent],
    relations: list[RelationEvent],
    former_path: str | None,
    patches: Patches,
    impacts: Impacts,
) -> Iterator[str]:
    edges = {key: list(group) for key, group in groupby(relations, lambda event: event.from_key)}
    yield from _edges(edges.pop("", []), " " * 4)
    for event in chunks:
        own_edges = edges.pop(event.logical_key, [])
        is_pair = event.kind in ("chunk.modified", "chunk.moved")
        if is_news(event) or patches.get(event):
            yield from _symbol(event, former_path)
            # That a new function calls something is no news.
            yield from _edges(own_edges if is_pair else [], " " * 8)
            for line in impact_lines(impacts.get(event, Impact())):
                yield " " * 8 + paint(line, "cyan")
            for line in patches.get(event, ()):
                style, text = _PATCH_STYLES.get(line[0]), line.expandtabs(4)
                yield " " * 8 + (paint(text, style) if style else printable(text))
    for key, group in edges.items():
        if lines := list(_edges(group, " " * 8)):
            yield f"      {printable(_short(name_in(key)))}"
            yield from lines
    # Usage edges belong to the whole file, whichever chunk lists them.
    if usages := [event for event in relations if event.type == "usage"]:
        yield f"    {_edge_line('usage', usages)}"


def _symbol(event: ChunkEvent, former_path: str | None) -> Iterator[str]:
    verb, before, after = verb_of(event), event.before, event.after
    details = list(event.changes)
    if event.before_file not in (None, former_path):
        details.append(f"from {event.before_file}")
    elif verb == "moved" and before and after and before.name == after.name:
        details.append(f"from line {before.range.start_line}")
    mark = paint(_CHUNK_MARKS.get(verb, "?"), _COLOURS.get(verb, "cyan"))
    yield f"    {mark} {_label(event)}  {paint(', '.join(details), 'dim')}".rstrip()
    if both := signatures(event):
        was, now = _around_difference(*both)
        yield "        " + paint(f"was {was}", "red")
        yield "        " + paint(f"now {now}", "green")


def _around_difference(old: str, new: str) -> tuple[str, str]:
    """Long signatures lose their common start first, so that the change stays in view."""
    common = len(commonprefix([old, new]))
    if max(len(old), len(new)) <= _MAX_LABEL or common < _MAX_LABEL // 2:
        return _short(old), _short(new)
    start = common - _MAX_LABEL // 4
    return _short("..." + old[start:]), _short("..." + new[start:])


def _edges(events: list[RelationEvent], indent: str) -> Iterator[str]:
    for event in {event.to_key: event for event in events if event.type == "depends"}.values():
        yield indent + _dependency_line(event)
    for type in sorted({event.type for event in events} - {"usage", "depends"}):
        yield indent + _edge_line(type, [event for event in events if event.type == type])


def _dependency_line(event: RelationEvent) -> str:
    verb = "modified" if event.before and event.after else verb_of(event)
    name = paint(_CHUNK_MARKS[verb] + event.to_key, _COLOURS[verb])
    return f"{paint('depends', 'dim')} {name} {printable(version_ranges(event))}"


def _edge_line(type: str, events: list[RelationEvent]) -> str:
    words = [
        paint(_CHUNK_MARKS[verb] + _short(target), _COLOURS[verb])
        for verb, target in sorted({(verb_of(event), event.to_key) for event in events})
    ]
    return f"{paint(_EDGE_VERBS.get(type, type), 'dim')} {' '.join(_some(words))}"


def _label(event: ChunkEvent) -> str:
    line = line_of(event)
    return printable(_short(name_of(event))) + paint(f":{line}" if line else "", "dim")


def _short(text: str | None) -> str:
    words = " ".join((text or "").split())
    return words if len(words) <= _MAX_LABEL else words[: _MAX_LABEL - 3] + "..."


def _some(names: list[str]) -> list[str]:
    if len(names) <= _MAX_NAMES + 1:
        return names
    return [*names[:_MAX_NAMES], f"and {len(names) - _MAX_NAMES:,} more"]
