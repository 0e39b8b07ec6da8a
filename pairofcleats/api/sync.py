"""`sync`, `search` and `history`. They need the `search` extra, but only once they are called."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import dropwhile
from pathlib import Path
from typing import TYPE_CHECKING

import filelock
from msgspec import structs

from pairofcleats.api.arguments import as_list, require_counts, warn_in_python
from pairofcleats.cache.durable import write_errors
from pairofcleats.cache.location import Project, StrPath, open_project
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.embed.embedder import STATIC_MODEL, Embedder, configured_embedder
from pairofcleats.embed.query import Query
from pairofcleats.errors import (
    BackendError,
    InvalidRequest,
    LockHeld,
    NoIndex,
    NotFound,
    Warn,
    extra,
)
from pairofcleats.git.repository import Git, NotARepository, Repository
from pairofcleats.git.trees import CommitTree, Tree
from pairofcleats.model import Progress
from pairofcleats.sync.result import HistoryEntry, SearchHit, SyncResult
from pairofcleats.versions.refs import Ref, default_source, parse_argument
from pairofcleats.versions.workspace import Workspace

if TYPE_CHECKING:
    from pairofcleats.sync.store import Label, Store, StoredVersion


def sync_store(
    ref: str | None = None,
    *,
    tags: str | Iterable[str] = (),
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    force: bool = False,
    dry_run: bool = False,
    keep: int | None = None,
    milvus: str | None = None,
    neo4j: str | None = None,
    wait_ms: int = DEFAULT_WAIT_MS,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> list[SyncResult]:
    """Bring the store to a git revision, to each of `tags` in turn, or to the work tree."""
    with extra("search"):
        from pairofcleats.mirrors.mirror import level_all
        from pairofcleats.mirrors.opening import open_mirrors
        from pairofcleats.sync.local import open_store, sync_tree

    require_counts(keep=keep, wait_ms=wait_ms)
    patterns, source = as_list(tags), _source(ref)
    if keep == 0:
        raise InvalidRequest("--keep is 0, but the active version always stays. Give 1 or more.")
    if patterns and ref is not None:
        raise InvalidRequest("--tags names what to sync. Leave out the revision.")
    project = open_project(repo, cache_dir, whole_repo=source.in_git or bool(patterns))
    embedder = configured_embedder()
    with ExitStack() as stack:
        mirrors = [stack.enter_context(closing(m)) for m in open_mirrors(milvus, neo4j) if m]
        workspace = stack.enter_context(closing(Workspace(project, progress, force=force)))
        steps = (
            _tag_steps(workspace, patterns)
            if patterns
            else [_step(project, workspace, source, ref)]
        )
        if not dry_run:
            stack.enter_context(_sync_lock(project, wait_ms))
        store = stack.enter_context(open_store(project, create=not dry_run))
        if keep:
            steps = steps[-keep:]
        if patterns and not force:
            steps = _from_first_missing(store, steps)
        results = [
            sync_tree(
                store,
                workspace,
                tree,
                label,
                embedder,
                warn,
                progress,
                force=force and not at,
                dry_run=dry_run,
                siblings=_siblings(project, workspace, cache_dir),
            )
            for at, (label, tree) in enumerate(steps)
        ]
        if keep:
            results[-1] = structs.replace(
                results[-1], versions_dropped=_keep(store, keep, results, dry_run)
            )
        level_all([] if dry_run else mirrors, store, afresh=force)
    return results


def search_code(
    query: str,
    *,
    as_of: str | None = None,
    paths: str | Iterable[str] = (),
    limit: int = 10,
    sync: bool = True,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    wait_ms: int = DEFAULT_WAIT_MS,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> list[SearchHit]:
    """The best chunks for a query. Without `as_of`, the work tree is synced first.

    If the embedder is down, keywords rank alone, and `warn` is told so.
    """
    embedder, syncs = configured_embedder(), sync and as_of is None
    asked = Query(query, embedder)
    with extra("search"):
        from pairofcleats.sync.local import NO_MODEL, open_store, sync_tree
        from pairofcleats.sync.originals import in_work_tree
        from pairofcleats.sync.search import Scope, search

    require_counts(limit=limit, wait_ms=wait_ms)
    source = _source(as_of)
    project = open_project(repo, cache_dir, whole_repo=source.in_git)
    with (
        closing(Workspace(project, progress)) as workspace,
        open_store(project, create=syncs) as store,
    ):
        if syncs:
            label, tree = _step(project, workspace, source, None)
            siblings = _siblings(project, workspace, cache_dir)
            run = partial(sync_tree, store, workspace, tree, label, warn=warn, progress=progress)
            try:
                with _sync_lock(project, min(wait_ms, 2000) if _has_version(store) else wait_ms):
                    _sync_for(asked, embedder, partial(run, siblings=siblings))
            except LockHeld:
                warn("Another sync is running, so this searches the version before it.")
        with store.database.reading() as connection:
            version = _choose(store.versions(connection), workspace, as_of)
            originals = partial(in_work_tree, Git(project.repo, project.git_variables))
            scope = Scope(connection, store.repo, version.number, as_list(paths), originals)
            hits = search(scope, asked, limit)
    if asked.failure:
        warn(f"The embedder is down, so this search used keywords only. {asked.failure}")
    elif version.model == NO_MODEL:
        warn(f"@{version.number} lacks vectors, as the embedder was down. Keywords may rank alone.")
    elif version.model != embedder.model:
        warn(f"@{version.number} has another model's vectors, so keywords may rank alone.")
    return hits


def _sync_for(query: Query, embedder: Embedder, run: Callable[[Embedder | None], object]) -> None:
    """An endpoint is tried with the query first, since a sync would wait minutes for it."""
    if embedder.model == STATIC_MODEL or query.vector():
        try:
            run(embedder)
        except BackendError as error:
            query.failure = error
    if query.failure:
        run(None)


def _siblings(project: Project, workspace: Workspace, cache_dir: StrPath | None) -> Iterator[Path]:
    """A cache that the user named stands alone."""
    from pairofcleats.sync.siblings import sibling_caches

    if cache_dir is None and (repository := _repository(workspace)):
        yield from sibling_caches(project, repository)


def symbol_history(
    symbol: str,
    *,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    warn: Warn = warn_in_python,
) -> list[HistoryEntry]:
    """What happened to each symbol of this name, or `FILE:NAME`, across the synced versions."""
    with extra("search"):
        from pairofcleats.sync.history import history
        from pairofcleats.sync.local import open_store, timeline_of

    project = open_project(repo, cache_dir)
    with (
        closing(Workspace(project)) as workspace,
        open_store(project, create=False) as store,
        store.database.reading() as connection,
    ):
        if store.active(connection) is None:
            raise _nothing_synced()
        name = symbol.encode(errors="replace").decode()
        points = timeline_of(store, connection, workspace, _repository(workspace), warn)
        entries = history(store, connection, points, name, workspace, warn)
    if not entries:
        raise NotFound(f'No synced version has a symbol "{symbol}". `search` may find its name.')
    return entries


def _source(ref: str | None) -> Ref:
    """A stored index has no text, so `tag:NAME` is taken as the git tag."""
    parsed = Ref("worktree") if ref is None else parse_argument(ref)
    if parsed.kind == "tag":
        return Ref("git", f"refs/tags/{parsed.value}")
    if not parsed.is_source:
        raise InvalidRequest(f"{ref} is a stored index, which holds no text. Name a git revision.")
    return parsed


def _step(
    project: Project, workspace: Workspace, source: Ref, spelled: str | None
) -> tuple[Label, Tree]:
    from pairofcleats.sync.store import Label

    canonical, tree = workspace.tree(default_source(project) if spelled is None else source)
    if canonical.kind != "git":
        repository = _repository(workspace)
        head = repository.find_commit("HEAD") if repository else None
        return Label(canonical.kind, None, head), tree
    # A tag is a lasting name. HEAD and branches move on, so their commit names the version.
    name = source.value.removeprefix("refs/tags/")
    is_tag = (
        workspace.repository.find_commit(f"refs/tags/{name}") == canonical.value
        and name.isprintable()
    )
    return Label(name if is_tag else canonical.value[:12], canonical.value), tree


def _repository(workspace: Workspace) -> Repository | None:
    try:
        return workspace.repository
    except NotARepository:
        return None


def _tag_steps(workspace: Workspace, patterns: list[str]) -> list[tuple[Label, Tree]]:
    from pairofcleats.git.tags import matching, ordered_tags
    from pairofcleats.sync.store import Label

    tags = matching(ordered_tags(workspace.repository), patterns)
    return [
        (Label(tag.name, tag.commit), CommitTree(workspace.repository, tag.commit)) for tag in tags
    ]


def _from_first_missing(store: Store, steps: list[tuple[Label, Tree]]) -> list[tuple[Label, Tree]]:
    """A history resumes at its first tag that is missing, and always ends at its last."""
    with store.database.reading() as connection:
        synced = {label for _, label in store.labels(connection)}
    return list(dropwhile(lambda step: step[0] in synced, steps)) or steps[-1:]


def _keep(store: Store, count: int, results: list[SyncResult], dry_run: bool) -> int:
    with store.database.writing() as connection:
        if dry_run:
            numbers = {version.number for version in store.versions(connection)}
            return max(0, len(numbers) + sum(r.version not in numbers for r in results) - count)
        return store.keep(connection, count)


def _has_version(store: Store) -> bool:
    with store.database.reading() as connection:
        return store.active(connection) is not None


def _choose(
    versions: list[StoredVersion], workspace: Workspace, as_of: str | None
) -> StoredVersion:
    """A revision names the newest version with the same files, and `@N` the version N."""
    from pairofcleats.sync.local import entries_of
    from pairofcleats.sync.store import digest_of

    if not versions:
        raise _nothing_synced()
    if as_of is None:
        return versions[-1]
    if as_of.startswith("@") and as_of[1:].isdecimal():
        found = [version for version in versions if str(version.number) == as_of[1:]]
    else:
        digest = digest_of(entries_of(workspace.tree(_source(as_of))[1], workspace).values())
        found = [version for version in versions if version.digest == digest]
    if not found:
        raise NotFound(f"{as_of} is not among the synced versions. Run `pairofcleats sync` on it.")
    return found[-1]


def _nothing_synced() -> NoIndex:
    return NoIndex("Nothing has been synced yet. Run `pairofcleats sync`.")


@contextmanager
def _sync_lock(project: Project, wait_ms: int) -> Iterator[None]:
    """Not the index lock: a long sync must not hold up diffs and builds."""
    path = project.cache / "locks" / "sync.guard"
    guard = filelock.FileLock(path)
    with write_errors(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            guard.acquire(timeout=wait_ms / 1000)
        except filelock.Timeout:
            raise LockHeld("Another sync is running. Wait for it, or raise --wait-ms.") from None
    try:
        yield
    finally:
        guard.release()
