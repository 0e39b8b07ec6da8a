"""`index list`, `index prune` and `index verify`."""

from pathlib import Path

import click
import msgspec

from pairofcleats.artifacts.verify import Verified, verify_index
from pairofcleats.build.builds import list_builds, prune_builds
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.cli.prune_output import print_pruned
from pairofcleats.errors import InvalidRequest
from pairofcleats.report.terminal import counted, printable, table
from pairofcleats.versions.refs import parse_ref
from pairofcleats.versions.stored import locate


@click.command("list", cls=Command, epilog=example("index list --json"))
@options.cache
@options.as_json
def list_(cache: Path, as_json: bool) -> None:
    """List the stored builds, newest first, with the names that refer to each."""
    builds = list_builds(cache)
    if as_json:
        output.print_json({"ok": True, "builds": builds})
        return
    rows = [
        (
            b.build_id,
            b.created_at or "",
            "this tool" if b.own else "Node tool",
            f"{b.files:,}",
            f"{b.chunks:,}",
            " ".join(b.refs),
        )
        for b in builds
    ]
    header = ("BUILD", "CREATED", "BY", "FILES", "CHUNKS", "REFS")
    output.print_lines(table(header, rows) if rows else ["No builds."])


@click.command(cls=Command, epilog=example("index prune --dry-run"))
@options.dry_run
@options.wait
@options.cache
@options.as_json
def prune(cache: Path, dry_run: bool, wait_ms: int, as_json: bool) -> None:
    """Remove the builds that neither `latest` nor a snapshot needs.

    Builds that the Node.js tool PairOfCleats made are never removed.
    """
    verdicts = prune_builds(cache, wait_ms, dry_run=dry_run)
    print_pruned("build", verdicts, dry_run=dry_run, as_json=as_json)


@click.command(cls=Command, epilog=example("index verify tag:v1.0"))
@click.argument("ref", default="latest")
@options.cache
@options.as_json
def verify(ref: str, cache: Path, as_json: bool) -> None:
    """Check every file of a stored index against its checksum. REF defaults to latest."""
    parsed = parse_ref(ref)
    if parsed.is_source:
        raise InvalidRequest(f"{ref} is not a stored index. Name a build, a snapshot or a path.")
    index = locate(parsed, cache)
    total = sum((verify_index(index.folder(mode)) for mode in index.promised_modes()), Verified())
    if as_json:
        output.print_json({"ok": True, **msgspec.to_builtins(total)})
    else:
        checked = f"{counted(total.files_checked, 'piece')}, {total.bytes_checked:,} bytes"
        output.print_lines([printable(f"{parsed} is whole: {checked}.")])
