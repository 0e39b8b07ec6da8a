from typing import Any

import click

from pairofcleats.api.stored import judge_and_prune
from pairofcleats.cli import options
from pairofcleats.cli.parsing import Command, example
from pairofcleats.cli.prune_output import print_pruned


@click.command(cls=Command, epilog=example("index diff prune --max-diffs 10 --retain-days 0"))
@options.count("max-diffs", "Keep the newest N diffs. Default: 50.")
@click.option(
    "--retain-days",
    type=float,
    metavar="N",
    help="Also keep diffs younger than N days. Default: 30.",
)
@options.dry_run
@options.wait
@options.location
@options.as_json
def prune(as_json: bool, dry_run: bool, **arguments: Any) -> None:
    """Remove old diffs.

    A diff stays if it is among the newest --max-diffs, or younger than --retain-days.
    """
    verdicts = judge_and_prune(dry_run=dry_run, **arguments)
    by_id = {entry.diff_id: verdict for entry, verdict in verdicts.items()}
    print_pruned("diff", by_id, dry_run=dry_run, as_json=as_json)
