"""A symbol's history, read from the rows of its lineage."""

from collections.abc import Iterator, Sequence
from typing import Any

import sqlalchemy as sa

from pairofcleats.sync.database import batches
from pairofcleats.sync.result import HistoryEntry
from pairofcleats.sync.schema import chunks
from pairofcleats.sync.store import Store
from pairofcleats.sync.upgrades import Prints, Sighting, Upgrades
from pairofcleats.versions.upgrade import Rereader

_FINGERPRINTS = ("signature", "modifiers", "body", "doc", "format")

Rows = Sequence[sa.Row[Any]]


def history(
    store: Store, connection: sa.Connection, symbol: str, rereader: Rereader
) -> list[HistoryEntry]:
    """`symbol` is a name that it has ever had, qualified or not, perhaps after `FILE:`."""
    mine = chunks.c.repo == store.repo
    file, _, name = symbol.rpartition(":")
    lineages: list[int] = []
    for condition in (
        chunks.c.name == symbol,
        (chunks.c.path == file) & ((chunks.c.name == name) | (chunks.c.own_name == name)),
        chunks.c.own_name == symbol,
    ):
        lineages = lineages or list(
            connection.scalars(sa.select(chunks.c.lineage).where(mine, condition).distinct())
        )
    families: dict[int, list[sa.Row[Any]]] = {}
    for some in batches(lineages):
        query = sa.select(chunks).where(mine, chunks.c.lineage.in_(some))
        for row in connection.execute(
            query.order_by(chunks.c.valid_from, chunks.c.path, chunks.c.start_line)
        ):
            families.setdefault(row.lineage, []).append(row)
    versions = {version.number: version for version in store.versions(connection)}
    upgrades = Upgrades(connection, store.repo, list(versions.values()), rereader)
    # A tag or a commit says more than "worktree".
    latest_first = store.labels(connection)[::-1]
    labels = dict(latest_first) | {number: label for number, label in latest_first if label.commit}
    return [
        HistoryEntry(
            version=number,
            ref=labels[number].ref,
            commit=labels[number].commit,
            synced_at=versions[number].created_at,
            change=change,
            changes=changes,
            file=row.path,
            name=row.name,
            line=row.start_line,
            before_file=earlier.path if earlier.path != row.path else None,
            before_name=earlier.name if earlier.name != row.name else None,
        )
        for rows in sorted(
            families.values(), key=lambda rows: (rows[-1].path, rows[-1].name, rows[0].valid_from)
        )
        for number, change, changes, earlier, row in _steps(rows, list(versions), upgrades)
    ]


def _steps(
    rows: Rows, numbers: list[int], upgrades: Upgrades
) -> Iterator[tuple[int, str, tuple[str, ...], sa.Row[Any], sa.Row[Any]]]:
    was: Rows = []
    for previous, number in zip([numbers[0], *numbers], numbers, strict=False):
        now = [row for row in rows if row.valid_from <= number < row.valid_to]
        if was == now:
            continue
        old, new = (was or now)[0], (now or was)[0]
        before: Prints = [row.fingerprints.split(" ") for row in was]
        after: Prints = [row.fingerprints.split(" ") for row in now]
        since = max(old.valid_from, numbers[0]) if was else previous
        if upgrades.lie_between(since, number):
            before, after = upgrades.fingerprints(
                Sighting(since, old.path, old.name), Sighting(number, new.path, new.name)
            )
        if not was:
            is_added = new.valid_from == number and not before
            yield number, "added" if is_added else "present", (), new, new
        elif not now:
            if before and not after:  # Otherwise it is only the extractor that sees it no more.
                yield number, "removed", (), old, old
        else:
            changes = _changes(before, after, same_name=old.name == new.name)
            if old.own_name != new.own_name:
                yield number, "renamed", changes, old, new
            elif (old.path, old.name) != (new.path, new.name):
                yield number, "moved", changes, old, new
            elif changes:
                yield number, "changed", changes, old, new
        was = now


def _changes(was: Prints, now: Prints, *, same_name: bool) -> tuple[str, ...]:
    """Several are overloads, which count as one symbol."""
    old, new = ([sorted(column) for column in zip(*side, strict=True)] for side in (was, now))
    changes = [name for name, a, b in zip(_FINGERPRINTS, old, new, strict=False) if a != b]
    is_only_format = changes == ["format"] and same_name
    return tuple(changes if is_only_format else [name for name in changes if name != "format"])
