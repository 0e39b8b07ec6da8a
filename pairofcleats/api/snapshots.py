"""`index snapshot`. These functions are internal: the commands are the public way to them."""

from collections.abc import Sequence
from pathlib import Path

from pairofcleats.api.arguments import require_counts
from pairofcleats.build.freeze import STAGING, freeze
from pairofcleats.build.snapshot_retention import Flags, judge_snapshots
from pairofcleats.build.snapshots import Snapshot, Snapshots
from pairofcleats.cache.durable import sweep
from pairofcleats.cache.location import Project
from pairofcleats.cache.lock import index_lock
from pairofcleats.cache.retention import Verdict
from pairofcleats.errors import InvalidRequest
from pairofcleats.jsontext import Json
from pairofcleats.model import parse_modes
from pairofcleats.versions.refs import parse_ref
from pairofcleats.versions.stored import locate


def create_snapshot(
    cache: Path,
    *,
    ref: str,
    snapshot_id: str | None,
    tags: Sequence[str],
    label: str | None,
    modes: Sequence[str] | None,
    wait_ms: int,
) -> Snapshot:
    target = parse_ref(ref)
    if target.kind not in ("latest", "build"):
        raise InvalidRequest(f"A snapshot points at latest or a build:ID, not at {ref}.")
    locate(target, cache)  # Before the lock, which would create the cache.
    with index_lock(cache, wait_ms):
        index = locate(target, cache)
        chosen = parse_modes(modes or index.modes or "code")
        return Snapshots(cache).create(
            index, chosen, snapshot_id=snapshot_id, tags=tags, label=label
        )


def freeze_snapshot(
    cache: Path, snapshot_id: str, *, method: str, verify: bool, wait_ms: int
) -> Json:
    snapshot = Snapshots(cache).get(snapshot_id)
    with index_lock(cache, wait_ms):
        record = freeze(cache, snapshot.snapshot_id, method, verify=verify)
        Snapshots(cache).save()
    return record


def remove_snapshot(cache: Path, snapshot_id: str, *, force: bool, wait_ms: int) -> Snapshot:
    Snapshots(cache).get(snapshot_id)
    with index_lock(cache, wait_ms):
        snapshots = Snapshots(cache)
        snapshot = snapshots.get(snapshot_id)
        if snapshot.has_frozen and not force:
            raise InvalidRequest(
                f"{snapshot.snapshot_id} is frozen, and may be the only copy of its index. "
                "Pass --force to remove it."
            )
        snapshots.remove([snapshot])
    return snapshot


def prune_snapshots(
    project: Project, flags: Flags, *, dry_run: bool, wait_ms: int
) -> dict[Snapshot, Verdict]:
    """Every snapshot that there was, oldest first."""
    require_counts(
        keep_pointer=flags.keep_pointer,
        keep_frozen=flags.keep_frozen,
        max_age_days=flags.max_age_days,
    )
    cache, settings = project.cache, project.settings.indexing.snapshots
    if dry_run or not (cache / "snapshots").is_dir():
        return judge_snapshots(Snapshots(cache), settings, flags)
    with index_lock(cache, wait_ms):
        snapshots = Snapshots(cache)
        verdicts = judge_snapshots(snapshots, settings, flags)
        snapshots.remove([each for each, verdict in verdicts.items() if not verdict.keeps])
        for snapshot in snapshots.all:
            sweep(snapshots.root / snapshot.snapshot_id, STAGING, settings.staging_max_age_hours)
    return verdicts
