from collections import Counter
from typing import Any

import click

from pairofcleats.api.comparison import reopen
from pairofcleats.api.result import Diff
from pairofcleats.api.review import plain_review
from pairofcleats.api.stored import show_diff
from pairofcleats.cache.location import open_project
from pairofcleats.cli import options, output
from pairofcleats.cli.completion import complete_diff_ids
from pairofcleats.cli.diff_output import choose_form, format_option, warn_of_caveats
from pairofcleats.cli.parsing import Command, example
from pairofcleats.cli.view import View, prepare_report, print_diff, some_view_options
from pairofcleats.errors import InvalidRequest
from pairofcleats.report.terminal import table
from pairofcleats.report.text import render_diff

_BUSIEST = 10

_names_diff = options.together(
    click.argument("bare", metavar="[ID]", required=False, shell_complete=complete_diff_ids),
    click.option(
        "--diff",
        "flagged",
        metavar="ID",
        shell_complete=complete_diff_ids,
        help="The id, as an option.",
    ),
)


def _open(bare: str | None, flagged: str | None, **location: Any) -> Diff:
    ids = {bare, flagged} - {None}
    if len(ids) != 1:
        raise click.UsageError("Give one diff id.", click.get_current_context())
    return show_diff(bare or flagged or "", **location)


@click.command(
    cls=Command,
    epilog=example(
        "index diff show diff_8ee1",
        "index diff show 8ee1 --compact --kind chunk.removed --path 'src/*'",
    ),
)
@_names_diff
@click.option(
    "--kind",
    "kinds",
    multiple=True,
    metavar="KIND",
    help="Only changes of this kind, such as chunk.removed, or of this family, such as file.",
)
@click.option(
    "--path",
    "paths",
    multiple=True,
    metavar="GLOB",
    help="Only these files, from the repository's root.",
)
@format_option
@some_view_options("check", "calls", "unfold")
@options.location
@options.as_json
@options.compact
def show(
    kinds: tuple[str, ...],
    paths: tuple[str, ...],
    form: str | None,
    as_json: bool,
    compact: bool,
    view: View,
    **which: Any,
) -> None:
    """Print a stored diff. ID may be any unique prefix.

    --kind and --path choose which changes are listed. The counts that --json prints always cover
    the whole diff.
    """
    diff, form = _open(**which), choose_form(form, as_json, compact)
    if form == "html" or view.check or view.checks(form):
        with reopen(diff, open_project(which["repo"], which["cache_dir"]), None) as comparison:
            if comparison:
                prepare_report(comparison, form, view, kinds, paths)()
                return
    if view.check:
        raise InvalidRequest("--check needs the two versions, which can no longer be read.")
    print_diff(diff, form, view, kinds, paths)


@click.command(cls=Command, epilog=example("index diff explain diff_8ee1"))
@_names_diff
@options.location
@options.as_json
def explain(as_json: bool, **which: Any) -> None:
    """Count a stored diff's changes by kind, and list the files that have the most."""
    diff = _open(**which)
    by_file = Counter(event.file for event in diff.events() if event.file is not None)
    busiest = by_file.most_common(_BUSIEST)
    if as_json:
        top_files = [{"file": file, "events": count} for file, count in busiest]
        output.print_json(diff.to_dict() | {"topFiles": top_files})
    else:
        summary = diff.summary
        output.print_lines(render_diff(plain_review(diff, None, View().folding(), ())))
        for heading, counts in ("KIND", summary.totals.by_kind.items()), ("FILE", busiest):
            if rows := [(name, f"{count:,}") for name, count in counts]:
                output.print_lines(["", *table((heading, "EVENTS"), rows)])
    warn_of_caveats(diff.summary)
