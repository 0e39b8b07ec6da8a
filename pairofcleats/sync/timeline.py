"""Puts the synced versions in the order of git's ancestry, and says which each one follows."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from msgspec import Struct

from pairofcleats.cache import clock
from pairofcleats.git.repository import Repository
from pairofcleats.sync.ancestry import Ancestry, head_at
from pairofcleats.sync.store import Label, StoredVersion

Order = Literal["ancestry", "diverged", "unknown"]


class Point(Struct, eq=False):
    """A commit, or a state of the work tree, with the version that holds its files.

    `anchor` is that commit, or the one that the work tree stood on. A draft has uncommitted edits.
    `parents` are what it is compared with, and `order` says whether it descends from them.
    """

    version: StoredVersion
    label: Label
    anchor: str | None
    is_draft: bool
    parents: "Sequence[Point]" = ()
    order: Order = "ancestry"

    @property
    def name(self) -> str:
        return self.label.ref if self.label.commit else f"{self.label.ref} @{self.version.number}"

    def follows(self, other: "Point") -> bool:
        seen: set[Point] = set()
        waiting = [self]
        while waiting and other not in seen:
            fresh = set(waiting.pop().parents) - seen
            seen |= fresh
            waiting += fresh
        return other in seen


def timeline(
    synced: Sequence[tuple[StoredVersion, Label]],
    repository: Repository | None,
    digest_at: Callable[[str], str],
) -> list[Point]:
    """Each point comes after its parents. `synced` is in the order of the syncs."""
    commits = _commits(synced)
    drafts = list(_drafts(synced, repository))
    by_name = sorted([*commits, *drafts], key=lambda point: point.label.ref)
    ancestry = Ancestry(repository, [point.anchor for point in by_name if point.anchor])
    drafts = [draft for draft in drafts if not _was_committed(draft, commits, ancestry)]
    for draft in drafts if commits else ():
        if draft.anchor and draft.anchor in ancestry:
            draft.is_draft = digest_at(draft.anchor) != draft.version.digest
    points = sorted([*commits, *drafts], key=lambda point: point.version.number)
    placed = [point for point in points if point.anchor in ancestry]
    placed.sort(key=lambda point: (ancestry.rank(point.anchor), point.is_draft))
    first_of_line: Point | None = None
    for at, point in enumerate(placed):
        point.parents = _nearest_ancestors(point, placed[:at], ancestry)
        if not point.parents:
            # Releases are often cut on branches of their own, and are still worth comparing.
            if first_of_line:
                point.parents = [first_of_line]
                point.order = "diverged" if ancestry.is_whole else "unknown"
            first_of_line = point
    return _with_unplaced(placed, points)


def _commits(synced: Sequence[tuple[StoredVersion, Label]]) -> list[Point]:
    """One point for each commit, however often it was synced."""
    points: dict[str, Point] = {}
    for version, label in synced:
        if label.commit:
            point = points.setdefault(label.commit, Point(version, label, label.commit, False))
            if point.version.digest != version.digest:  # The settings now take in other files.
                point.version = version
            if label.commit.startswith(point.label.ref):  # A tag says more than an id.
                point.label = label
    return list(points.values())


def _drafts(
    synced: Sequence[tuple[StoredVersion, Label]], repository: Repository | None
) -> Iterator[Point]:
    """Release 0.4.0 did not note a work tree's commit, but git's reflog may remember it."""
    recall = head_at(repository)
    for version, label in synced:
        if not label.commit:
            head = label.head or recall(clock.seconds(version.created_at))
            yield Point(version, label, head, True)


def _was_committed(draft: Point, commits: Sequence[Point], ancestry: Ancestry) -> bool:
    """A commit with the same files stands for it, unless the draft goes back to that commit."""
    return any(
        commit.version.digest == draft.version.digest
        and (commit.anchor == draft.anchor or not ancestry.leads_to(commit.anchor, draft.anchor))
        for commit in commits
    )


def _nearest_ancestors(point: Point, earlier: Sequence[Point], ancestry: Ancestry) -> list[Point]:
    """No commit follows a draft: what was tried in the work tree may never have been committed."""
    nearest: list[Point] = []
    for other in reversed(earlier):
        if not ancestry.leads_to(other.anchor, point.anchor):
            continue
        if other.is_draft:
            if point.is_draft and not nearest:
                return [other]
        elif not any(ancestry.leads_to(other.anchor, each.anchor) for each in nearest):
            nearest.append(other)
    return nearest


def _with_unplaced(placed: list[Point], in_sync_order: list[Point]) -> list[Point]:
    """What git cannot place is compared with the sync before it, and nothing placed follows it."""
    unplaced, known = [], set(placed)
    previous = placed[0] if placed else None
    for point in in_sync_order:
        if point not in known:
            point.parents = [previous] if previous else []
            # The states of one folder did follow each other in time.
            if previous and not (point.is_draft and previous.is_draft):
                point.order = "unknown"
            unplaced.append(point)
        previous = point
    return placed + unplaced
