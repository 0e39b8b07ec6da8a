"""Shows, lists and prunes the diffs in the registry."""

from collections.abc import Iterable

from pairofcleats.api.arguments import given, require_counts
from pairofcleats.api.result import Diff, reused
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.cache.retention import Verdict
from pairofcleats.model import parse_modes
from pairofcleats.registry.manifest import DiffEntry
from pairofcleats.registry.store import Registry


def show_diff(
    diff_id: str, *, repo: StrPath | None = None, cache_dir: StrPath | None = None
) -> Diff:
    """A stored diff, by its id or a unique prefix of it."""
    return reused(Registry(open_project(repo, cache_dir).cache).find(diff_id))


def list_diffs(
    *,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    modes: str | Iterable[str] | None = None,
) -> list[DiffEntry]:
    """The stored diffs, newest first. With `modes`, those that cover all of them."""
    wanted = set() if modes is None else set(parse_modes(modes))
    entries = Registry(open_project(repo, cache_dir).cache).entries()
    return [entry for entry in entries if wanted.issubset(entry.modes)]


def prune_diffs(
    *,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    max_diffs: int | None = None,
    retain_days: float | None = None,
    dry_run: bool = False,
    wait_ms: int = DEFAULT_WAIT_MS,
) -> list[DiffEntry]:
    """Remove, and return, the diffs outside the newest `max_diffs` that are `retain_days` old."""
    verdicts = judge_and_prune(repo, cache_dir, max_diffs, retain_days, wait_ms, dry_run=dry_run)
    return [entry for entry, verdict in verdicts.items() if not verdict.keeps]


def judge_and_prune(
    repo: StrPath | None,
    cache_dir: StrPath | None,
    max_diffs: int | None,
    retain_days: float | None,
    wait_ms: int,
    *,
    dry_run: bool,
) -> dict[DiffEntry, Verdict]:
    require_counts(max_diffs=max_diffs, retain_days=retain_days, wait_ms=wait_ms)
    project = open_project(repo, cache_dir)
    policy = project.settings.indexing.diffs
    return Registry(project.cache, wait_ms).prune(
        given(max_diffs, policy.kept_count), given(retain_days, policy.kept_days), dry_run=dry_run
    )
