from typing import Any

import click

from pairofcleats.api.compute import compute_diff
from pairofcleats.cli import options
from pairofcleats.cli.diff_output import choose_form
from pairofcleats.cli.parsing import Command, example
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.view import View, print_diff, some_view_options
from pairofcleats.compare.options import V1, V2


@click.command(
    cls=Command,
    epilog=example(
        "index diff compute --from tag:release/1.0 --to latest",
        "index diff --from path:old --to path:new --compact | jq .kind",
    ),
)
@click.option("--from", "from_ref", required=True, metavar="REF", help="The older version.")
@click.option("--to", "to_ref", required=True, metavar="REF", help="The newer version.")
@options.modes(
    "The parts of the index to compare: any of code, prose, extracted-prose and records. "
    "Default: code."
)
@click.option(
    "--algorithm",
    default=V1,
    metavar="NAME",
    help=f"How to match old symbols with new ones: {V1} (the default) or {V2}.",
)
@options.count(
    "max-changed-files", "List only files, not symbols, if more than N were modified. Default: 200."
)
@options.count(
    "max-chunks-per-file", "Skip the symbols of a file that has more than N. Default: 500."
)
@options.count("max-events", "Keep only the first N changes. Default: 20000.")
@options.switch("include-relations", "Compare calls and imports too. Default: true.", default=None)
@options.switch("detect-renames", "Recognise renamed files. Default: true.", default=None)
@options.switch("all-files", "Compare the symbols of unchanged files too.")
@options.switch("allow-mismatch", "Compare indexes that were built with different settings.")
@options.switch("persist", "Store the diff in the cache. Default: true.", default=None)
@options.switch("persist-unsafe", "Store the diff even if a REF is path:DIR. DIR is not stored.")
@options.switch("dry-run", "Do not store the diff.")
@some_view_options("calls", "unfold")
@options.wait
@options.location
@options.as_json
@options.compact
def compute(as_json: bool, compact: bool, dry_run: bool, view: View, **arguments: Any) -> None:
    """Compare two versions of an index.

    A REF is latest, build:ID, snap:ID, tag:NAME, path:DIR, git:REV, staged or worktree.
    Switches also take a value, as in `--persist false`, or a prefix, as in `--no-persist`.
    """
    if dry_run:
        arguments["persist"] = False
    with progress_line() as progress:
        diff = compute_diff(progress=progress, **arguments)
    print_diff(diff, choose_form(None, as_json, compact), view)
