"""`--stat`, `--name-only` and `--name-status`, which list files in place of the report."""

import click

from pairofcleats.api.result import Diff
from pairofcleats.cli import output
from pairofcleats.cli.diff_output import warn_of_caveats
from pairofcleats.report.terminal import printable


def choose_listing(form: str, *, nul: bool, **flags: bool) -> str | None:
    """The one of the flags that is on, as it is typed."""
    chosen = [f"--{name.replace('_', '-')}" for name, is_on in flags.items() if is_on]
    if chosen[1:]:
        raise click.UsageError(f"{chosen[0]} does not go with {chosen[1]}. Leave one out.")
    if chosen and form != "text":
        raise click.UsageError(f"{chosen[0]} is text. Leave out --format, --json and --compact.")
    if nul and chosen in ([], ["--stat"]):
        raise click.UsageError("-z needs --name-only or --name-status.")
    return chosen[0] if chosen else None


def print_listing(diff: Diff, listing: str, *, nul: bool, warn: bool = True) -> None:
    from pairofcleats.report.stat import name_rows, stat_lines

    rows = name_rows(diff.events(kinds="file"), with_status=listing == "--name-status")
    if listing == "--stat":
        output.print_lines(stat_lines(diff.events()))
    elif nul:
        output.print_bytes(f"{cell}\0".encode() for row in rows for cell in row)
    else:
        output.print_lines("\t".join(map(printable, row)) for row in rows)
    output.flush()
    if warn:
        warn_of_caveats(diff.summary)
