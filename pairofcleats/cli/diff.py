from typing import Any

import click

from pairofcleats.api.comparison import open_comparison
from pairofcleats.cli import options
from pairofcleats.cli.diff_output import print_diff
from pairofcleats.cli.parsing import CommandWithPaths, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import request, sides


@click.command(
    cls=CommandWithPaths,
    epilog=example("diff v1.0 v2.0", "diff main... --patch -- src", "diff --staged --exit-code"),
)
@sides
@options.switch("patch", "Show the source diff of each changed symbol.")
@options.switch("ignore-cosmetic", "Hide changes that are only comments or layout.")
@options.switch("include-relations", "Compare edges too. Default: true.", default=True)
@options.switch("detect-renames", "Pair removed with added files. Default: true.", default=True)
@options.switch("exit-code", "Exit with 1 if anything changed.")
@options.as_json
@options.compact
@click.pass_context
def diff(
    context: click.Context,
    /,
    patch: bool,
    exit_code: bool,
    as_json: bool,
    compact: bool,
    **arguments: Any,
) -> None:
    """Say which symbols were added, removed, edited, renamed or moved, and which edges changed.

    A and B are git revisions or index refs. A defaults to HEAD, and B to the work tree with its
    untracked files. A..B and A...B work as in git.
    """
    if patch and (as_json or compact):
        raise click.UsageError("--patch is for people. Leave out --json and --compact.", context)
    with progress_line() as progress, open_comparison(request(**arguments), progress) as comparison:
        result = comparison.diff
        patches = None
        if patch:
            from pairofcleats.api.patches import symbol_patches

            patches = symbol_patches(comparison)
    # Set first, so that a reader who closes the pipe early does not turn a finding into a pass.
    context.obj["status"] = int(exit_code and result.summary.totals.all_events > 0)
    print_diff(result, as_json=as_json, compact=compact, patches=patches)
