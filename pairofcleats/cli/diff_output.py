"""Prints a diff in the form that the flags ask for."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click
import msgspec

from pairofcleats.api.result import Diff
from pairofcleats.cli import output
from pairofcleats.events import ChunkEvent
from pairofcleats.report.caveats import caveats
from pairofcleats.summary import Summary

if TYPE_CHECKING:
    from pairofcleats.findings import Impacts
    from pairofcleats.report.review import Review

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
    if form in FOR_PEOPLE:
        if as_json or compact:
            raise click.UsageError(f"--format {form} goes with neither --json nor --compact.")
        return form
    as_json, compact = as_json or form == "json", compact or form == "jsonl"
    if as_json:
        return "json-line" if compact else "json"
    return "jsonl" if compact else "text"


def print_data(
    diff: Diff,
    form: str,
    kinds: Sequence[str] = (),
    paths: Sequence[str] = (),
    impacts: "Impacts | None" = None,
) -> None:
    lines = diff.lines(kinds=kinds, paths=paths)
    with _then_caveats(diff.summary):
        if form == "jsonl":
            output.print_bytes(lines if impacts is None else _with_impact(diff, impacts))
        else:
            extra = {} if impacts is None else {"impact": list(_impact_rows(impacts))}
            output.print_json(diff.to_dict() | extra, compact=form == "json-line")


def print_review(review: "Review", form: str) -> None:
    with _then_caveats(review.summary):
        if form == "text":
            from pairofcleats.report.text import render_diff

            output.print_lines(render_diff(review))
        elif form == "markdown":
            from pairofcleats.report.markdown import diff_markdown

            output.print_bytes([diff_markdown(review).encode()])
        else:
            from pairofcleats.report.html import diff_html

            output.print_bytes([diff_html(review).encode()])


@contextmanager
def _then_caveats(summary: Summary) -> Iterator[None]:
    try:
        yield
        output.flush()
    finally:
        warn_of_caveats(summary)


def warn_of_caveats(summary: Summary) -> None:
    for caveat in caveats(summary):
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
