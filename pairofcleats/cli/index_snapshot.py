"""The `index snapshot` commands."""

from pathlib import Path
from typing import Any

import click
import msgspec

from pairofcleats.api import snapshots as api
from pairofcleats.build.snapshot_retention import Flags
from pairofcleats.build.snapshots import Snapshot, Snapshots
from pairofcleats.cache.location import open_project
from pairofcleats.cache.retention import Verdict
from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.cli.prune_output import print_pruned
from pairofcleats.report.terminal import printable, table
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.stored import locate

_ID = click.argument("snapshot_id", metavar="ID")


def _split(context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> list[str]:
    return [word.strip() for value in values for word in value.split(",") if word.strip()]


def _print(snapshots: list[Snapshot]) -> None:
    rows = [
        (
            s.snapshot_id,
            s.created_at,
            "frozen" if s.has_frozen else "pointer",
            " ".join(s.tags),
            s.label or "",
        )
        for s in snapshots
    ]
    header = ("ID", "CREATED", "KIND", "TAGS", "LABEL")
    output.print_lines(table(header, rows) if rows else ["No snapshots."])


@click.command(cls=Command, epilog=example("index snapshot create --tag release/1.0"))
@click.option(
    "--id",
    "snapshot_id",
    metavar="ID",
    help="The snapshot's id, which must start with snap-. Default: one made from the time.",
)
@click.option(
    "--tag",
    "--tags",
    "tags",
    multiple=True,
    callback=_split,
    metavar="NAME",
    help="Let tag:NAME refer to this snapshot.",
)
@click.option("--label", help="A description, which `index snapshot list` shows.")
@click.option(
    "--ref",
    default="latest",
    metavar="REF",
    help="The build to name: latest (the default) or build:ID.",
)
@options.modes("The parts of the index to include, such as code,prose. Default: all.")
@options.wait
@options.cache
@options.as_json
def create(as_json: bool, **arguments: Any) -> None:
    """Give the current build a lasting name."""
    snapshot = api.create_snapshot(**arguments)
    if as_json:
        output.print_json({"ok": True, **msgspec.to_builtins(snapshot)})
    else:
        refs = [f"snap:{snapshot.snapshot_id}", *(f"tag:{tag}" for tag in snapshot.tags)]
        output.print_lines([f"Created {' = '.join(refs)}"])


@click.command(cls=Command, epilog=example("index snapshot freeze snap-before --method copy"))
@_ID
@click.option(
    "--method",
    type=click.Choice(["hardlink", "copy"]),
    default="hardlink",
    metavar="METHOD",
    help="How to copy the files: hardlink (the default) or copy.",
)
@options.switch("verify", "Check the copy's checksums. Default: true.", default=True)
@options.wait
@options.cache
@options.as_json
def freeze(as_json: bool, **arguments: Any) -> None:
    """Give a snapshot its own copy of the index, so that it outlives its build."""
    record = api.freeze_snapshot(**arguments)
    if as_json:
        output.print_json({"ok": True, **record})
    else:
        output.print_lines(
            [printable(f"Froze {record.get('snapshotId')} ({record.get('method')}).")]
        )


@click.command("list", cls=Command, epilog=example("index snapshot list --tag release/1.0"))
@click.option("--tag", metavar="NAME", help="Only the snapshots with this tag.")
@options.cache
@options.as_json
def list_(cache: Path, tag: str | None, as_json: bool) -> None:
    """List the snapshots, newest first."""
    found = [each for each in Snapshots(cache).all if tag is None or tag in each.tags]
    if as_json:
        output.print_json({"ok": True, "snapshots": found})
    else:
        _print(found)


@click.command(cls=Command, epilog=example("index snapshot show snap-before --json"))
@_ID
@options.cache
@options.as_json
def show(cache: Path, snapshot_id: str, as_json: bool) -> None:
    """Print a snapshot, and the folders that hold its index."""
    snapshots = Snapshots(cache)
    snapshot = snapshots.get(snapshot_id)
    if as_json:
        record = snapshots.document(snapshot, "snapshot.json") or {}
        frozen = snapshots.document(snapshot, "frozen.json")
        output.print_json({"ok": True, **record, **msgspec.to_builtins(snapshot), "frozen": frozen})
        return
    roots = locate(Ref("snap", snapshot.snapshot_id), cache).roots
    _print([snapshot])
    rows = [(mode, root.relative_to(cache).as_posix()) for mode, root in roots.items()]
    output.print_lines(["", *table(("MODE", "STORED IN"), rows)])


@click.command(cls=Command, epilog=example("index snapshot rm snap-before"))
@_ID
@options.switch("force", "Remove it even if it is frozen.")
@options.wait
@options.cache
@options.as_json
def rm(as_json: bool, **arguments: Any) -> None:
    """Remove a snapshot. Its build stays until `index prune`."""
    removed = {api.remove_snapshot(**arguments).snapshot_id: Verdict(False, "as asked")}
    print_pruned("snapshot", removed, dry_run=False, as_json=as_json)


@click.command(
    cls=Command, epilog=example("index snapshot prune --keep-pointer 5 --keep-tags 'v*'")
)
@click.option(
    "--keep-pointer",
    "--max-pointer-snapshots",
    "keep_pointer",
    type=int,
    metavar="N",
    help="Keep the newest N snapshots that are not frozen. Default: 50.",
)
@options.count("keep-frozen", "Keep the newest N frozen snapshots. Default: 20.")
@click.option(
    "--keep-tags",
    multiple=True,
    callback=_split,
    metavar="GLOB",
    help="Keep every snapshot that has a matching tag.",
)
@click.option(
    "--retain-days",
    "--max-age-days",
    "max_age_days",
    type=float,
    metavar="N",
    help="Also keep snapshots younger than N days.",
)
@options.dry_run
@options.wait
@options.location
@options.as_json
def prune(
    repo: str | None,
    cache_dir: str | None,
    as_json: bool,
    dry_run: bool,
    wait_ms: int,
    **flags: Any,
) -> None:
    """Remove old snapshots, and the files that an interrupted `freeze` left behind.

    With no option, every snapshot that has a tag or is younger than 30 days stays. Those that
    `index build --tags` made always stay.
    """
    project = open_project(repo, cache_dir)
    verdicts = api.prune_snapshots(project, Flags(**flags), dry_run=dry_run, wait_ms=wait_ms)
    by_id = {each.snapshot_id: verdict for each, verdict in verdicts.items()}
    print_pruned("snapshot", by_id, dry_run=dry_run, as_json=as_json)
