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
@click.option("--from", "from_ref", required=True, metavar="REF", help="The older side.")
@click.option("--to", "to_ref", required=True, metavar="REF", help="The newer side.")
@options.modes("Any of code, prose, extracted-prose and records. Default: code.")
@click.option("--algorithm", default=V1, metavar="NAME", help=f"{V1} (the default) or {V2}.")
@options.count("max-changed-files", "Compare no symbols past this many files. Default: 200.")
@options.count("max-chunks-per-file", "Skip a file with more chunks. Default: 500.")
@options.count("max-events", "Keep this many events. Default: 20000.")
@options.switch("include-relations", "Compare edges too. Default: true.", default=None)
@options.switch("detect-renames", "Pair removed with added files. Default: true.", default=None)
@options.switch("all-files", "Compare the symbols of unchanged files too.")
@options.switch("allow-mismatch", "Compare indexes that were built with different settings.")
@options.switch("persist", "Store the diff in the registry. Default: true.", default=None)
@options.switch("persist-unsafe", "Store a diff of path: refs too, with the paths redacted.")
@options.switch("dry-run", "Write nothing.")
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
