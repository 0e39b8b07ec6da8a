"""A symbol's commits, for a terminal."""

from collections.abc import Iterator

from pairofcleats.follow.entry import LogEntry
from pairofcleats.report.shorten import around_difference
from pairofcleats.report.terminal import colour_of, paint, printable
from pairofcleats.report.text import patch_lines
from pairofcleats.report.wording import MARKS, lineage_in

_SHORT_ID = 10


def render_entry(entry: LogEntry) -> Iterator[str]:
    before, after = entry.before, entry.after
    newest = after or before
    assert newest is not None
    about = f"{entry.author}, {entry.date[:10]}{', merge' * entry.is_merge}"
    id = paint(entry.commit[:_SHORT_ID], "yellow")
    yield f"{id} {printable(entry.subject)}  {paint(f'({about})', 'dim')}"
    colour = "magenta" if entry.kind == "unknown" else colour_of(entry.kind)
    parts = [
        printable(" -> ".join(dict.fromkeys(side.name for side in (before, after) if side))),
        paint(", ".join(_details(entry, newest.file)), colour),
        paint(f"{newest.file}:{newest.line}", "dim"),
    ]
    yield f"    {paint(MARKS.get(entry.kind, '!'), colour)} {'  '.join(parts)}"
    if entry.detail:
        yield " " * 8 + paint(entry.detail, "magenta")
    if "signature" in entry.changes and before and after and before.signature != after.signature:
        was, now = around_difference(before.signature or "", after.signature or "")
        yield " " * 8 + paint(f"was {was}", "red")
        yield " " * 8 + paint(f"now {now}", "green")
    yield from patch_lines(entry.patch)


def _details(entry: LogEntry, file: str) -> list[str]:
    before, after = entry.before, entry.after
    if entry.kind == "unknown":
        return ["could not tell"]
    found = list(entry.changes) or [entry.kind]
    if before and after and before.file != after.file:
        found.append(f"from {before.file}")
    elif before and after and entry.kind == "moved" and before.name == after.name:
        found.append(f"from line {before.line}")
    return found + lineage_in(file, entry.extracted_from, entry.inlined_into, entry.merged_into)
