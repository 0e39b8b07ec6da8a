"""Which snapshots a prune keeps. The cache is shared, so the Node tool's rules count too."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fnmatch import fnmatchcase

from msgspec import Struct

from pairofcleats import jsontext
from pairofcleats.build.snapshots import Snapshot, Snapshots
from pairofcleats.cache.retention import Verdict, by_rank_and_age
from pairofcleats.config import SnapshotSettings, first_given
from pairofcleats.errors import CorruptIndex
from pairofcleats.versions.pointers import Provenance, SnapshotRecord

_DEFAULT_DAYS = 30
_RELEASES = ("release", "release/*", "keep-*")


class Flags(Struct, frozen=True):
    keep_pointer: int | None
    keep_frozen: int | None
    keep_tags: Sequence[str]
    max_age_days: float | None

    @property
    def give_a_count(self) -> bool:
        return self.keep_pointer is not None or self.keep_frozen is not None


def judge_snapshots(
    snapshots: Snapshots, settings: SnapshotSettings, flags: Flags
) -> dict[Snapshot, Verdict]:
    """Oldest first. A snapshot that is protected takes up none of the counts."""
    counts = {
        "pointers": first_given(
            flags.keep_pointer, settings.keep_pointer, settings.max_pointer_snapshots, default=50
        ),
        "frozen ones": first_given(
            flags.keep_frozen, settings.keep_frozen, settings.max_frozen_snapshots, default=20
        ),
    }
    globs = _protected_tags(settings, flags)
    ranks: Counter[str] = Counter()
    verdicts = {}
    origins = {each: _provenance(snapshots, each) for each in snapshots.all}
    superseded = _superseded([each for each in snapshots.all if origins[each].is_of_git_tag])
    # Those come last, so that they push no other off.
    for each in sorted(snapshots.all, key=superseded.__contains__):
        origin = origins[each]
        glob = next((g for g in globs if any(fnmatchcase(tag, g) for tag in each.tags)), None)
        if origin.is_of_git_tag and each not in superseded:
            verdicts[each] = Verdict(True, "made by `index build --tags`")
        elif glob:
            verdicts[each] = Verdict(True, "tagged" if glob == "*" else f"with a tag like {glob}")
        else:
            noun = "frozen ones" if each.has_frozen else "pointers"
            usual = 0 if flags.give_a_count and not origin.is_node_tools else _DEFAULT_DAYS
            days = first_given(
                flags.max_age_days, settings.max_age_days, settings.retain_days, default=usual
            )
            count = int(counts[noun])
            verdicts[each] = by_rank_and_age(ranks[noun], each.created_at, count, days, noun)
            ranks[noun] += 1
    return {each: verdicts[each] for each in reversed(snapshots.all)}


def _superseded(newest_first: Sequence[Snapshot]) -> set[Snapshot]:
    """Those whose git tag was built again, after an upgrade or because it moved."""
    newest = {each.tags: each for each in reversed(newest_first)}
    return set(newest_first) - set(newest.values())


def _protected_tags(settings: SnapshotSettings, flags: Flags) -> list[str]:
    """No flag takes away what the settings protect."""
    globs = settings.protected_tags
    if flags.keep_tags:
        return [*globs, *flags.keep_tags]
    if globs:
        return [*globs, "release/*"]
    # The Node tool's `prune` never removes a snapshot that has a tag.
    return [*_RELEASES] if flags.give_a_count else ["*"]


def _provenance(snapshots: Snapshots, snapshot: Snapshot) -> Provenance:
    path = snapshots.root / snapshot.snapshot_id / "snapshot.json"
    with suppress(CorruptIndex):
        if (record := jsontext.read_document(path, SnapshotRecord)) and record.provenance:
            return record.provenance
    return Provenance()
