from typing import Any

import click

from pairofcleats.api.stored import prune_diffs
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example


@click.command(cls=Command, epilog=example("index diff prune --max-diffs 10 --retain-days 0"))
@options.count("max-diffs", "Keep this many of the newest. Default: 50.")
@click.option("--retain-days", type=float, metavar="N", help="Keep younger ones. Default: 30.")
@options.dry_run
@options.wait
@options.location
@options.as_json
def prune(as_json: bool, dry_run: bool, **arguments: Any) -> None:
    """Remove old diffs.

    A diff stays if it is among the newest --max-diffs, or younger than --retain-days.
    """
    removed = [entry.diff_id for entry in prune_diffs(dry_run=dry_run, **arguments)]
    output.print_removed("diff", removed, dry_run=dry_run, as_json=as_json)
