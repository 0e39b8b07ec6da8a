"""Prints a diff in the form that the flags ask for."""

from collections.abc import Sequence

from pairofcleats.api.result import Diff
from pairofcleats.cli import output
from pairofcleats.report.caveats import caveats
from pairofcleats.report.patch import Patches
from pairofcleats.report.text import render_diff


def print_diff(
    diff: Diff,
    *,
    as_json: bool,
    compact: bool,
    kinds: Sequence[str] = (),
    paths: Sequence[str] = (),
    patches: Patches | None = None,
) -> None:
    lines = diff.lines(kinds=kinds, paths=paths)
    try:
        if as_json:
            output.print_json(diff.to_dict(), compact=compact)
        elif compact:
            output.print_bytes(lines)
        else:
            output.print_lines(
                render_diff(diff.summary, diff.events(kinds=kinds, paths=paths), patches)
            )
        output.flush()
    finally:
        warn_of_caveats(diff)


def warn_of_caveats(diff: Diff) -> None:
    for caveat in caveats(diff.summary):
        output.warn(caveat)
