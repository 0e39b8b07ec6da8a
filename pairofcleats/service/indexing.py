"""One job: fetch, snapshot, compare manifests, run shards, publish, and tidy up."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial

import msgspec
import sqlalchemy as sa
from msgspec import structs

from pairofcleats.compare.files import FilePair, pair_files
from pairofcleats.errors import BackendError
from pairofcleats.git.repository import Repository
from pairofcleats.git.trees import CommitTree, Entry, Tree, with_blobs
from pairofcleats.mirrors.mirror import level_all
from pairofcleats.model import File
from pairofcleats.service import jobs, metrics, tables, tasks
from pairofcleats.service.backends import Backends
from pairofcleats.service.fetch import NoSuchBranch, fetch_branch
from pairofcleats.service.objects import ObjectStoreDown
from pairofcleats.service.projects import allowed_url, get_project
from pairofcleats.service.snapshot import read_manifest, store_snapshot
from pairofcleats.sync.database import batches
from pairofcleats.sync.parsed import Parsed, Texts
from pairofcleats.sync.pipeline import Target, run_sync
from pairofcleats.sync.readers import StoreReader
from pairofcleats.sync.result import SyncResult
from pairofcleats.sync.store import Label, digest_of
from pairofcleats.versions.parsing import describe
from pairofcleats.versions.workspace import current_indexer

_SHARD_BYTES = 1 << 20
_SHARD_FILES = 500
_SHARD_TEXTS = 1000
_MAX_WARNINGS = 20


def run_job(backends: Backends, job: jobs.Job, token: str | None) -> dict[str, object]:
    """Returns what the operator's log says of it."""
    return _Job(backends, job).run(token)


class _Job:
    def __init__(self, backends: Backends, job: jobs.Job) -> None:
        self._backends, self._job = backends, job
        self._database, self._objects = backends.database, backends.objects
        with self._database.reading() as connection:
            self._project = get_project(connection, job.tenant, job.project)
        self._store = self._project.store(self._database)
        self._scratch = f"{self._project.prefix}/jobs/{job.id}-{job.attempts}"
        self._shards = 0
        self._is_pinned = bool(job.asked_branch) or self._project.is_pinned
        # Notes are about the whole job. No number of warnings about files may crowd them out.
        self._notes: list[str] = []
        self._warnings: list[str] = []
        self._reported = "", 0.0

    def run(self, token: str | None) -> dict[str, object]:
        self._report("fetching")
        clone, branch, commit = self._fetch(token)
        if (ref := self._job.asked_ref) and not _stands_for(ref, branch, commit):
            self._notes.append(
                f"The branch {branch} was indexed, and not the ref {ref}. "
                "To index another branch, name it as `branch`."
            )
        try:
            result = self._index(CommitTree(clone, commit), branch, commit)
            metrics.embedded.inc(result.embedded)
            with self._database.writing() as connection:
                self._save_counts(connection, result)
                self._store.keep(connection, self._backends.settings.keep_commits)
                self._store.keep_labels(connection, self._backends.settings.keep_commits)
            mirror_failures = self._level_mirrors(result)
            clone.attempt("-c", "gc.autoDetach=false", "gc", "--auto", "--quiet", "--prune=now")
        finally:
            self._tidy()
        self._report("done", 1, 1)
        return {
            "branch": branch,
            "commit": commit,
            "files": result.files_added + result.files_changed + result.files_removed,
            "embedded": result.embedded,
            "error": " ".join(mirror_failures) or None,
        }

    def _fetch(self, token: str | None) -> tuple[Repository, str, str]:
        project, settings, asked = self._project, self._backends.settings, self._job.asked_branch
        url, folder = allowed_url(project.url, settings.allowed_urls), project.clone(settings)
        try:
            return fetch_branch(folder, url, asked or project.branch, token, settings)
        except NoSuchBranch:
            if asked or not project.may_follow_default:
                raise
        clone, branch, commit = fetch_branch(folder, url, None, token, settings)
        self._is_pinned = False
        self._notes.append(
            f"There is no branch {project.branch}, so the default branch {branch} takes its place."
        )
        return clone, branch, commit

    def _level_mirrors(self, result: SyncResult) -> list[str]:
        """The commit is active by now, so a mirror that fails does not fail the job."""
        self._report("mirroring")
        failures = []
        for mirror in self._backends.mirrors:
            try:
                level_all([mirror], self._store, afresh=self._job.full)
            except BackendError as failure:
                failures.append(str(failure))
                metrics.faults.labels(failure.part).inc()
                self._notes.append(
                    f"The {failure.part} is unavailable. Queries use the catalog until a later "
                    "job brings it up to date."
                )
                with self._database.writing() as connection:
                    self._save_counts(connection, result)
        return failures

    def _save_counts(self, connection: sa.Connection, result: SyncResult) -> None:
        warnings = self._notes + self._warnings[:_MAX_WARNINGS]
        counts = msgspec.to_builtins(result) | {"shards": self._shards, "warnings": warnings}
        jobs.update(connection, self._job, counts=msgspec.json.encode(counts).decode())

    def _index(self, tree: Tree, branch: str, commit: str) -> SyncResult:
        project = self._project
        entries = {entry.name: entry for entry in map(Entry.parse, tree.records)}
        self._report("snapshot")
        prefix, last = project.prefix, project.last_indexed_commit
        earlier = read_manifest(self._objects, f"{prefix}/{last}") if last else None
        if earlier is not None and commit == last and not self._job.full:
            manifest = earlier
        else:
            manifest = store_snapshot(
                self._objects, f"{prefix}/{commit}", tree, list(entries.values())
            )
        with self._database.reading() as connection:
            base = self._store.active(connection)
            stored = StoreReader(
                connection, project.repo, base.number if base else 0, last_good=False
            )
            afresh = self._job.full or not base or base.config_hash != current_indexer().config_hash
            pairs = _changes(stored.files(frozenset()), None if afresh else earlier, manifest)

        def publish(connection: sa.Connection) -> None:
            jobs.update(connection, self._job, branch=branch, commit=commit)
            connection.execute(
                tables.projects.update()
                .filter_by(id=project.id)
                .values(branch=branch, is_pinned=self._is_pinned, last_indexed_commit=commit)
            )

        target = Target(
            base=base,
            label=Label(branch, commit),
            digest=digest_of(entries.values()),
            config_hash=current_indexer().config_hash,
            model=self._backends.embedder.model,
            pairs=pairs,
            force=self._job.full,
        )
        parsed = self._parse(tree, [entries[pair.path] for pair in pairs if pair.after])
        progress = partial(self._report, "embedding")
        return run_sync(
            self._store, target, parsed, self._embed, self._warnings.append, progress, publish
        )

    def _parse(self, tree: Tree, entries: list[Entry]) -> Iterator[tuple[Parsed, Texts]]:
        requests = (
            tasks.ParseRequest(current_indexer().config_hash, files)
            for files in _shards(tree, entries)
        )
        done = 0
        for key in self._on_workers(tasks.parse_shard, requests):
            answer = self._objects.get_value(key, tasks.ParseAnswer)
            self._shards += 1
            self._report("parsing", done := done + len(answer), len(entries))
            yield from answer

    def _embed(self, groups: Iterable[list[str]]) -> Iterator[list[bytes]]:
        model = self._backends.embedder.model
        requests = (
            tasks.EmbedRequest(model, some)
            for group in groups
            for some in batches(group, _SHARD_TEXTS)
        )
        return (
            self._objects.get_value(key, list[bytes])
            for key in self._on_workers(tasks.embed_shard, requests)
        )

    def _on_workers(
        self, task: Callable[[str, str], None], requests: Iterable[object]
    ) -> Iterator[str]:
        """The key of each request's answer, in order."""

        def uploaded() -> Iterator[str]:
            for number, request in enumerate(requests):
                self._objects.put_value(key := f"{self._scratch}/{task.__name__}-{number}", request)
                yield key

        return (
            key + tasks.ANSWER
            for key in self._backends.cluster.map(task, self._objects.url, uploaded())
        )

    def _report(self, phase: str, done: int = 0, total: int = 0) -> None:
        if phase != self._reported[0] or time.monotonic() > self._reported[1] + 0.5:
            self._reported = phase, time.monotonic()
            with self._database.writing() as connection:
                jobs.update(connection, self._job, progress=jobs.progress(phase, done, total))

    def _tidy(self) -> None:
        """Only the kept commits' objects stay. What cannot be removed now goes with a later job."""
        with self._database.writing() as connection:
            jobs.require_held(connection, self._job)  # Or the objects may be a successor's.
            kept = {label.commit for _, label in self._store.labels(connection)}
        with suppress(ObjectStoreDown):
            keys = self._objects.keys(self._project.prefix)
            self._objects.delete([key for key in keys if key.split("/")[2] not in kept])


def _changes(
    stored: Sequence[File], before: list[File] | None, after: list[File]
) -> list[FilePair]:
    """What differs between two manifests, or with no earlier one, every file of either side."""
    old = {file.path: file for file in stored}
    pairs = pair_files(stored if before is None else before, after, detect_renames=False)
    chosen = (pair for pair in pairs if before is None or pair.changed)
    return [structs.replace(pair, before=old.get(pair.path)) for pair in chosen]


def _shards(tree: Tree, entries: list[Entry]) -> Iterator[list[tasks.ShardFile]]:
    files: list[tasks.ShardFile] = []
    size = 0
    for entry, blob in with_blobs(tree, entries):
        file = describe(entry, blob.sha256 if blob else None, blob.size if blob else None)
        files.append(tasks.ShardFile(file, entry.mode, blob.data if blob else None))
        size += file.size or 0
        if size >= _SHARD_BYTES or len(files) >= _SHARD_FILES:
            yield files
            files, size = [], 0
    if files:
        yield files


def _stands_for(ref: str, branch: str, commit: str) -> bool:
    is_commit = len(ref) >= 7 and commit.startswith(ref)
    return is_commit or ref in ("HEAD", branch, f"refs/heads/{branch}")
