import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import chain
from typing import Any

import click

from pairofcleats.api.log import symbol_log
from pairofcleats.cli import options, output
from pairofcleats.cli.completion import complete_revisions
from pairofcleats.cli.pager import paged_live
from pairofcleats.cli.parsing import Command, Switch, example, no_pager
from pairofcleats.follow.entry import LogEntry
from pairofcleats.follow.lookup import Ambiguous, spelled
from pairofcleats.report.patch import CONTEXT_LINES
from pairofcleats.report.terminal import paint, printable

_BAD_REQUEST = 2


@click.command(
    cls=Command,
    epilog=example(
        "log Cart.total",
        "log shop/tax.py:rate_for v1.0..v2.0 -p",
        "log 'toJson(Object, Type)' -n 5",
    ),
)
@click.argument("symbol", type=options.PATH)
@click.argument(
    "revisions", metavar="[REV | A..B]", default="HEAD", shell_complete=complete_revisions
)
@click.option(
    "--patch/--no-patch", "-p", cls=Switch, help="Show the symbol's source diff in each commit."
)
@click.option(
    "--unified", "-U", type=int, metavar="N", help="Like --patch, with N lines of context."
)
@options.switch("ignore-cosmetic", "Hide changes that are only comments or layout.")
@click.option("--max-count", "-n", type=int, metavar="N", help="Stop after N commits.")
@options.switch("json", "Print each commit, or the error, as a line of JSON.", dest="as_json")
@options.colour
@no_pager
@options.location
def log(patch: bool, unified: int | None, as_json: bool, **arguments: Any) -> None:
    """List the commits that changed a symbol, newest first, through renames and moves.

    SYMBOL is NAME, FILE:NAME or FILE:LINE. To choose an overload, add its line or its parameters:
    NAME:LINE or NAME(TYPE, TYPE). The history is that of REV, which defaults to HEAD.
    """
    entries = symbol_log(
        patch=bool(patch) or unified is not None,
        unified=CONTEXT_LINES if unified is None else unified,
        warn=output.warn,
        **arguments,
    )
    with closing(entries):
        if as_json:
            for entry in entries:
                output.print_json(entry, compact=True)
                output.flush()
            return
        try:
            first = next(entries, None)
        except Ambiguous as error:
            output.complain("error", error.problem)
            output.print_lines(_candidates(error), sys.stderr)
            click.get_current_context().obj["status"] = _BAD_REQUEST
            return
        if first:
            with paged_live(arguments["repo"]):
                _print(chain([first], entries))
        elif arguments["max_count"] != 0:
            but = ", apart from comments and layout" * arguments["ignore_cosmetic"]
            output.print_lines(
                [printable(f"No commit in {arguments['revisions']} changed it{but}.")]
            )


def _print(entries: Iterable[LogEntry]) -> None:
    from pairofcleats.report.log import render_entry

    for entry in entries:
        output.print_lines([*render_entry(entry), *[""] * bool(entry.patch)])
        output.flush()


def _candidates(error: Ambiguous) -> Iterator[str]:
    for each in error.candidates:
        yield f"  {printable(spelled(each))}  {paint(each.signature or '', 'dim')}".rstrip()
