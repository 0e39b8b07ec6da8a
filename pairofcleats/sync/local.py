"""Syncs a source tree on this machine into the store in the repository's cache."""

from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

import sqlalchemy as sa
from msgspec import structs

from pairofcleats import jsontext
from pairofcleats.cache.durable import write_errors
from pairofcleats.cache.location import Project
from pairofcleats.compare.files import FilePair, pair_files
from pairofcleats.embed.embedder import Embedder
from pairofcleats.errors import PairOfCleatsError, Warn
from pairofcleats.git.repository import Repository
from pairofcleats.git.trees import CommitTree, Entry, Tree, with_blobs
from pairofcleats.model import Progress, first_few
from pairofcleats.sync.content import embed_here
from pairofcleats.sync.database import Database
from pairofcleats.sync.parsed import Parsed, Texts, prepare
from pairofcleats.sync.pipeline import Target, run_sync
from pairofcleats.sync.readers import StoreReader
from pairofcleats.sync.result import SyncResult
from pairofcleats.sync.schema import chunks, repos, valid_at
from pairofcleats.sync.siblings import borrow_vectors
from pairofcleats.sync.store import Label, Store, digest_of
from pairofcleats.sync.timeline import Point, timeline
from pairofcleats.versions.parsing import describe
from pairofcleats.versions.upgrade import Rereader
from pairofcleats.versions.workspace import Workspace

STORE_FILE = "sync.sqlite"
# The model of a version that was synced while the embedder was down.
NO_MODEL = "none"


@contextmanager
def open_store(project: Project, *, create: bool) -> Iterator[Store]:
    """Without `create`, a store that does not exist yet is stood in for by an empty one."""
    path = project.cache / STORE_FILE
    if create:
        with write_errors(path):
            project.cache.mkdir(parents=True, exist_ok=True)
    with closing(Database(path if create or path.exists() else None)) as database:
        database.prepare()
        with database.reading() as connection:
            store = _find(database, connection)
        if store is None:
            with database.writing() as connection:
                scope = jsontext.digest(
                    ["local", str(project.cache).encode(errors="replace").hex()]
                )
                store = _find(database, connection) or Store.create(database, connection, scope)
        yield store


def _find(database: Database, connection: sa.Connection) -> Store | None:
    row = connection.execute(sa.select(repos)).first()
    return Store(database, row.id, row.scope) if row else None


def entries_of(tree: Tree, workspace: Workspace) -> dict[str, Entry]:
    return {entry.name: entry for entry in workspace.entries(tree)}


def timeline_of(
    store: Store,
    connection: sa.Connection,
    workspace: Workspace,
    repository: Repository | None,
    warn: Warn,
) -> list[Point]:
    """The synced versions by ancestry, with a warning about those whose order git cannot tell."""

    @cache
    def digest_at(commit: str) -> str:
        return digest_of(workspace.entries(CommitTree(workspace.repository, commit)))

    versions = {version.number: version for version in store.versions(connection)}
    synced = [(versions[number], label) for number, label in store.labels(connection)]
    points = timeline(synced, repository, digest_at)
    if repository is None:
        if len(points) > 1:
            warn("This is no git repository, so the versions are in the order of their syncs.")
    elif unknown := [point.name for point in points if point.order == "unknown"]:
        cause = repository.or_deepen("It lacks the commit, or no commit was noted with the sync.")
        warn(f"Git cannot tell where in the history to put {first_few(unknown, 5)}. {cause}")
    return points


def sync_tree(
    store: Store,
    workspace: Workspace,
    tree: Tree,
    label: Label,
    embedder: Embedder | None,
    warn: Warn,
    progress: Progress | None,
    *,
    force: bool = False,
    dry_run: bool = False,
    siblings: Iterable[Path] = (),
) -> SyncResult:
    """Without an `embedder`, only keywords are indexed, and the next sync adds the vectors.

    `siblings` are the caches from which vectors may be taken.
    """
    entries = entries_of(tree, workspace)
    digest = digest_of(entries.values())
    with store.database.reading() as connection:
        base = store.active(connection)
        afresh = force or (base is not None and base.config_hash != workspace.config_hash)
        pairs: list[FilePair] = []
        if afresh or not base or base.digest != digest:
            stored = StoreReader(
                connection, store.repo, base.number if base else 0, last_good=False
            )
            records = {entry.record: entry for entry in entries.values()}
            alike = set() if afresh else stored.seals() & records.keys()
            files = [describe(e, None, None) for r, e in records.items() if r not in alike]
            pairs = pair_files(stored.files(alike), files, detect_renames=False)
            pairs = [pair for pair in pairs if afresh or pair.changed or _is_read_anew(pair)]
        elif (not embedder or base.model == embedder.model) and (
            (base.number, label) in store.labels(connection)
        ):
            return SyncResult(
                version=base.number, ref=label.ref, commit=label.commit, model=base.model
            )
    unembedded = base.model if base and not pairs else NO_MODEL
    target = Target(
        base=base,
        label=label,
        digest=digest,
        config_hash=workspace.config_hash,
        model=embedder.model if embedder else unembedded,
        pairs=pairs,
        force=force,
        dry_run=dry_run,
        rereader=Rereader(workspace),
    )
    changed = _read(workspace, tree, [entries[pair.path] for pair in pairs if pair.after])
    if embedder is None:
        return run_sync(store, target, changed, lambda groups: iter(()), warn, progress)
    borrowed = 0

    def then_borrow() -> Iterator[tuple[Parsed, Texts]]:
        nonlocal borrowed
        hashes: set[str] = set()
        for parsed, texts in changed:
            hashes.update(texts)
            yield parsed, texts
        if base and base.model != target.model:
            hashes |= _texts_of(store, base.number)
        stores = (cache / STORE_FILE for cache in siblings)
        borrowed = borrow_vectors(store, stores, target.model, hashes, dry_run=dry_run)

    read = changed if force else then_borrow()
    result = run_sync(store, target, read, embed_here(embedder), warn, progress)
    # A dry run copies nothing, so it took those for texts to embed.
    spared = min(borrowed, result.embedded) if dry_run else 0
    return structs.replace(result, embedded=result.embedded - spared, reused=result.reused + spared)


def _texts_of(store: Store, version: int) -> set[str]:
    query = sa.select(chunks.c.text_hash).where(valid_at(chunks, store.repo, version))
    with store.database.reading() as connection:
        return set(filter(None, connection.scalars(query)))


def _is_read_anew(pair: FilePair) -> bool:
    return bool(pair.before and pair.after and pair.before.language != pair.after.language)


def _read(workspace: Workspace, tree: Tree, entries: list[Entry]) -> Iterator[tuple[Parsed, Texts]]:
    blobs, parsed = with_blobs(tree, entries), workspace.parser.read(tree, entries)
    for (file, outline), (entry, blob) in zip(parsed, blobs, strict=True):
        if blob and blob.sha256 != file.hash:
            raise PairOfCleatsError(f"{file.path} changed while it was being read. Run again.")
        yield prepare(file, entry.mode, outline, blob.data if blob else None)
