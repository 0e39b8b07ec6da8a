"""Prints a diff in the form that the flags ask for."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import click
import msgspec

from pairofcleats.api.result import Diff
from pairofcleats.cli import output
from pairofcleats.events import ChunkEvent, Event, FileEvent
from pairofcleats.report.caveats import caveats

if TYPE_CHECKING:
    from pairofcleats.findings import Impacts
    from pairofcleats.report.patch import Patches

FOR_PEOPLE = ("text", "markdown", "html")

format_option = click.option(
    "--format",
    "form",
    type=click.Choice([*FOR_PEOPLE, "json", "jsonl", "summary"]),
    metavar="FORMAT",
    help="text (the default), markdown, html, json or jsonl.",
)


def choose_form(form: str | None, as_json: bool, compact: bool) -> str:
    """`summary` is the Node tool's word for the default. `json-line` is the summary on one line."""
    if form in (None, "summary", "json", "jsonl"):
        as_json, compact = as_json or form == "json", compact or form == "jsonl"
        return ("json-line" if compact else "json") if as_json else "jsonl" if compact else "text"
    if as_json or compact:
        raise click.UsageError(f"--format {form} goes with neither --json nor --compact.")
    return form or "text"


def print_diff(
    diff: Diff,
    form: str,
    *,
    kinds: Sequence[str] = (),
    paths: Sequence[str] = (),
    patches: "Patches | None" = None,
    impacts: "Impacts | None" = None,
) -> None:
    lines = diff.lines(kinds=kinds, paths=paths)
    events = diff.events(kinds=kinds, paths=paths)
    if form in FOR_PEOPLE and diff.summary.events_checksum is None:
        events = _by_file(events)
    content = diff.summary, events, patches or {}, impacts or {}
    try:
        if form == "jsonl":
            output.print_bytes(lines if impacts is None else _with_impact(diff, impacts))
        elif form == "text":
            from pairofcleats.report.text import render_diff

            output.print_lines(render_diff(*content))
        elif form == "markdown":
            from pairofcleats.report.markdown import diff_markdown

            output.print_bytes([diff_markdown(*content).encode()])
        elif form == "html":
            from pairofcleats.report.html import diff_html

            output.print_bytes([diff_html(*content).encode()])
        else:
            extra = {} if impacts is None else {"impact": list(_impact_rows(impacts))}
            output.print_json(diff.to_dict() | extra, compact=form == "json-line")
        output.flush()
    finally:
        warn_of_caveats(diff)


def _by_file(events: Iterator[Event]) -> Iterator[Event]:
    """The Node tool stores its events by kind, and every report goes file by file."""
    by_mode: dict[str, list[Event]] = {}
    for event in events:
        by_mode.setdefault(event.mode, []).append(event)
    for of_mode in by_mode.values():
        yield from sorted(of_mode, key=lambda e: (e.file or "", not isinstance(e, FileEvent)))


def warn_of_caveats(diff: Diff) -> None:
    for caveat in caveats(diff.summary):
        output.warn(caveat)


def _with_impact(diff: Diff, impacts: "Impacts") -> Iterator[bytes]:
    for event in diff.events():
        extra = (
            {"impact": impacts[event]} if isinstance(event, ChunkEvent) and event in impacts else {}
        )
        yield msgspec.json.encode(msgspec.to_builtins(event) | extra) + b"\n"


def _impact_rows(impacts: "Impacts") -> Iterator[dict[str, object]]:
    for event, impact in impacts.items():
        if state := event.after or event.before:
            yield {"file": event.file, "symbol": state.name, **msgspec.structs.asdict(impact)}
