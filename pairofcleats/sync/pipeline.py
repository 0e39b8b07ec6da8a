"""A sync from end to end. Where files are parsed and texts embedded is up to the caller."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import sqlalchemy as sa
from msgspec import Struct, structs

from pairofcleats.cache import clock
from pairofcleats.compare.files import FilePair
from pairofcleats.errors import PairOfCleatsError, Warn
from pairofcleats.model import Progress, first_few
from pairofcleats.sync import content
from pairofcleats.sync.parsed import Parsed, Texts
from pairofcleats.sync.result import SyncResult
from pairofcleats.sync.schema import chunks, valid_at, versions
from pairofcleats.sync.store import Label, Store, StoredVersion
from pairofcleats.sync.update import Update
from pairofcleats.versions.upgrade import Rereader

_TEXTS_A_COMMIT = 4000
_FILES_NAMED = 10


class Target(Struct, frozen=True, kw_only=True):
    """The version to reach. `pairs` are the files in which it differs from `base`."""

    base: StoredVersion | None
    label: Label
    digest: str
    config_hash: str
    model: str
    pairs: Sequence[FilePair]
    force: bool = False
    dry_run: bool = False
    rereader: Rereader | None = None


def run_sync(
    store: Store,
    target: Target,
    files: Iterable[tuple[Parsed, Texts]],
    embed: content.Embed,
    warn: Warn,
    progress: Progress | None = None,
    before_commit: Callable[[sa.Connection], None] = lambda connection: None,
) -> SyncResult:
    """Texts and vectors are saved first, as they come. Only the last step shows to readers."""
    parsed = _take_in(store, files, dry_run=target.dry_run)
    hashes = {hash for each in parsed.values() for hash in each.text_hashes if hash}
    hashes |= {hash for _, hash in _texts_for_new_model(store, target)}
    lacking = (
        sorted(hashes) if target.force else content.without_vectors(store, target.model, hashes)
    )
    shortened: set[str] = set()
    try:
        todo = [] if target.dry_run else lacking
        for saved in content.save_vectors(store, target.model, todo, embed, afresh=target.force):
            shortened.update(saved.shortened)
            if progress:
                progress(saved.done, len(lacking))
    finally:  # Those vectors are kept even if the sync fails, so no later one would say this.
        if shortened:
            warn(_name_shortened(store, target, parsed, shortened))
    with store.database.writing() as connection:
        result = _publish(store, connection, target, parsed, warn)
        before_commit(connection)
        if target.dry_run:
            connection.rollback()
    return structs.replace(result, embedded=len(lacking), reused=len(hashes) - len(lacking))


def _take_in(
    store: Store, files: Iterable[tuple[Parsed, Texts]], *, dry_run: bool
) -> dict[str, Parsed]:
    parsed: dict[str, Parsed] = {}
    pending: Texts = {}
    for each, texts in files:
        parsed[each.file.path] = each
        pending |= {} if dry_run else texts
        if len(pending) >= _TEXTS_A_COMMIT:
            content.save_texts(store, pending)
            pending = {}
    if pending:
        content.save_texts(store, pending)
    return parsed


def _name_shortened(
    store: Store, target: Target, parsed: dict[str, Parsed], hashes: set[str]
) -> str:
    paths = {path for path, each in parsed.items() if not hashes.isdisjoint(each.text_hashes)}
    paths |= {path for path, hash in _texts_for_new_model(store, target) if hash in hashes}
    names = first_few(sorted(paths), _FILES_NAMED)
    return (
        f"Text in {names} is too long for the embedding model, so only its start was embedded. "
        "Keywords still find the rest."
    )


def _texts_for_new_model(store: Store, target: Target) -> list[tuple[str, str]]:
    """Another model must embed the texts of the unchanged files too. Each has its path and hash."""
    if target.base is None or target.base.model == target.model:
        return []
    touched = {pair.path for pair in target.pairs}
    query = sa.select(chunks.c.path, chunks.c.text_hash).where(
        valid_at(chunks, store.repo, target.base.number)
    )
    with store.database.reading() as connection:
        rows = connection.execute(query)
        return [(path, hash) for path, hash in rows if hash and path not in touched]


def _publish(
    store: Store, connection: sa.Connection, target: Target, parsed: dict[str, Parsed], warn: Warn
) -> SyncResult:
    if store.active(connection) != target.base:
        raise PairOfCleatsError("Another sync changed the store meanwhile. Run again.")
    is_new = target.base is None or bool(target.pairs)
    number = (target.base.number if target.base else 0) + is_new
    update = Update(connection, store.repo, number, target.pairs, parsed, afresh=target.force)
    facts = {"digest": target.digest, "config_hash": target.config_hash, "model": target.model}
    if is_new:
        is_upgrade = target.base is not None and target.base.config_hash != target.config_hash
        update.run(warn, is_upgrade=is_upgrade, rereader=target.rereader)
        connection.execute(
            versions.insert(),
            {"repo": store.repo, "number": number, "created_at": clock.timestamp(), **facts},
        )
    else:
        connection.execute(
            versions.update().where(versions.c.repo == store.repo, versions.c.number == number),
            facts,
        )
    store.name(connection, number, target.label)
    statuses = Counter(pair.status for pair in target.pairs)
    return SyncResult(
        version=number,
        ref=target.label.ref,
        commit=target.label.commit,
        model=target.model,
        files_added=statuses["added"],
        files_changed=statuses["modified"],
        files_removed=statuses["removed"],
        chunks_opened=update.opened["chunks"],
        chunks_closed=update.closed["chunks"],
    )
