from typing import Any

import click

from pairofcleats.api.comparison import open_comparison
from pairofcleats.api.paths import verify_paths
from pairofcleats.cli import options, output
from pairofcleats.cli.diff_output import FOR_PEOPLE, choose_form, format_option, print_diff
from pairofcleats.cli.parsing import CommandWithPaths, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import request, sides
from pairofcleats.compare.options import V1, V2
from pairofcleats.errors import InvalidRequest


@click.command(
    cls=CommandWithPaths,
    epilog=example("diff v1.0 v2.0", "diff main... --patch -- src", "diff --staged --exit-code"),
)
@sides
@options.switch("patch", "Show the source diff of each changed symbol.")
@options.switch("impact", "Name the callers and other users of each changed symbol.")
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
    patch: bool,
    impact: bool,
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
    if patch and form not in FOR_PEOPLE:
        raise click.UsageError("--patch is for people. Leave out --json and --compact.", context)
    asked, patches, impacts = request(**arguments), None, None
    with (
        progress_line() as progress,
        open_comparison(asked, progress, for_graph=impact) as comparison,
    ):
        verify_paths(comparison, asked.paths, output.warn, strict=False)
        if patch and not (comparison.before.texts and comparison.after.texts):
            raise InvalidRequest("A stored index holds no source. Use --patch on git revisions.")
        if patch or form == "html":
            from pairofcleats.api.patches import symbol_patches

            patches = symbol_patches(comparison)
        if impact:
            from pairofcleats.api.impact import symbol_impacts

            impacts = symbol_impacts(comparison)
    # Set first, so that a reader who closes the pipe early does not turn a finding into a pass.
    context.obj["status"] = int(exit_code and comparison.diff.summary.totals.all_events > 0)
    print_diff(comparison.diff, form, patches=patches, impacts=impacts)
