from typing import Any

import click

from pairofcleats.api.stored import list_diffs
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.registry.manifest import entry_record
from pairofcleats.report.terminal import short_ref, table


@click.command("list", cls=Command, epilog=example("index diff list --mode prose --json"))
@options.modes("Only diffs that cover all of these parts of the index, such as code,prose.")
@options.location
@options.as_json
def list_(as_json: bool, **arguments: Any) -> None:
    """List the stored diffs, newest first."""
    entries = list_diffs(**arguments)
    if as_json:
        output.print_json({"ok": True, "diffs": [entry_record(entry) for entry in entries]})
        return
    rows = [
        (
            entry.diff_id,
            entry.created_at,
            short_ref(entry.from_ref),
            short_ref(entry.to_ref),
            ",".join(entry.modes),
            str(entry.summary.files_changed),
            str(entry.summary.chunks_changed),
        )
        for entry in entries
    ]
    header = ("ID", "CREATED", "FROM", "TO", "MODES", "FILES", "SYMBOLS")
    output.print_lines(table(header, rows) if rows else ["No stored diffs."])
