from typing import Any

import click

from pairofcleats.api.comparison import open_comparison
from pairofcleats.api.paths import verify_paths
from pairofcleats.cli import options, output
from pairofcleats.cli.diff_output import FOR_PEOPLE, choose_form, format_option
from pairofcleats.cli.parsing import CommandWithPaths, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import request, sides
from pairofcleats.cli.view import View, prepare_report, view_options
from pairofcleats.compare.options import V1, V2


@click.command(
    cls=CommandWithPaths,
    epilog=example("diff v1.0 v2.0", "diff main... --patch -- src", "diff --staged --exit-code"),
)
@sides
@view_options
@click.option("--algorithm", default=V2, metavar="NAME", help=f"{V2} (the default) or {V1}.")
@options.switch("ignore-cosmetic", "Hide changes that are only comments or layout.")
@options.switch("include-relations", "Compare edges too. Default: true.", default=True)
@options.switch("detect-renames", "Pair removed with added files. Default: true.", default=True)
@options.switch("exit-code", "Exit with 1 if anything changed.")
@format_option
@options.as_json
@options.compact
@click.pass_context
def diff(
    context: click.Context,
    /,
    view: View,
    exit_code: bool,
    form: str | None,
    as_json: bool,
    compact: bool,
    **arguments: Any,
) -> None:
    """Say which symbols were added, removed, edited, renamed or moved, and which edges changed.

    A and B are git revisions or index refs. A defaults to HEAD, and B to the work tree with its
    untracked files. A..B and A...B work as in git.
    """
    form = choose_form(form, as_json, compact)
    if view.patch and form not in FOR_PEOPLE:
        raise click.UsageError("--patch is for people. Leave out --json and --compact.", context)
    asked = request(**arguments)
    with (
        progress_line() as progress,
        open_comparison(asked, progress, for_graph=view.needs_graph(form)) as comparison,
    ):
        verify_paths(comparison, asked.paths, output.warn, strict=False)
        print_report = prepare_report(comparison, form, view)
    # Set first, so that a reader who closes the pipe early does not turn a finding into a pass.
    context.obj["status"] = int(exit_code and comparison.diff.summary.totals.all_events > 0)
    print_report()
