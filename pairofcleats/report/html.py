"""One HTML file that needs no network. The data goes in as JSON, and `page/` draws it."""

import base64
import hashlib
import re
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

import msgspec

from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent, RelationEvent
from pairofcleats.findings import Impact, Impacts
from pairofcleats.report import wording
from pairofcleats.report.caveats import caveats, describe_limit
from pairofcleats.report.patch import Patches
from pairofcleats.report.terminal import printable, short_ref
from pairofcleats.summary import Summary

_PAGE = Path(__file__).with_name("page")
_MAX_PATCH_LINES = 400


class _Row(msgspec.Struct, omit_defaults=True):
    kind: str
    name: str
    note: str = ""
    line: int = 0
    more: list[str] = msgspec.field(default_factory=list)
    patch: list[str] = msgspec.field(default_factory=list)


def diff_html(summary: Summary, events: Iterable[Event], patches: Patches, impacts: Impacts) -> str:
    files = [
        {
            "path": printable(path or f"({mode})"),
            "rows": [_row(e, patches, impacts) for e in of_file],
        }
        for (mode, path), of_file in groupby(events, lambda event: (event.mode, event.file))
    ]
    data = {
        "title": " → ".join(
            printable(short_ref(s.ref)) for s in (summary.from_side, summary.to_side)
        ),
        "id": summary.diff_id,
        "totals": summary.totals.by_kind,
        "caveats": list(caveats(summary)),
        "files": files,
    }
    parts = {name: (_PAGE / f"page.{name}").read_text("utf-8") for name in ("html", "css", "js")}
    for name in ("css", "js"):
        parts[f"{name}_hash"] = base64.b64encode(
            hashlib.sha256(parts[name].encode()).digest()
        ).decode()
    # With no `<` in it, the data cannot end its script element.
    parts["data"] = msgspec.json.encode(data).decode().replace("<", "\\u003c")
    return re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], parts["html"])


def _row(event: Event, patches: Patches, impacts: Impacts) -> _Row:
    match event:
        case FileEvent():
            origin = f"from {event.before_file}" if event.before_file else ""
            row = _Row(
                event.kind, "", ", ".join(filter(None, (origin, wording.mode_change(event))))
            )
        case LimitEvent():
            row = _Row(event.kind, describe_limit(event))
        case RelationEvent():
            source = f"in {wording.name_in(event.from_key)}" if event.from_key else ""
            row = _Row(
                event.kind, f"{event.type} {event.to_key}", source or wording.version_ranges(event)
            )
        case ChunkEvent():
            notes = [*event.changes, *([f"from {event.before_file}"] if event.before_file else [])]
            row = _Row(event.kind, wording.name_of(event), ", ".join(notes), wording.line_of(event))
            if both := wording.signatures(event):
                row.more += [f"was {both[0]}", f"now {both[1]}"]
            row.more += wording.impact_lines(impacts.get(event, Impact()))
            patch = patches.get(event, ())
            row.patch = [printable(line.expandtabs(4)) for line in patch[:_MAX_PATCH_LINES]]
            if len(patch) > _MAX_PATCH_LINES:
                row.patch.append(f"@@ {len(patch) - _MAX_PATCH_LINES:,} more lines are left out @@")
    row.name, row.note, row.more = (
        printable(row.name),
        printable(row.note),
        [*map(printable, row.more)],
    )
    return row
