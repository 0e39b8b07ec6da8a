"""What the service answers about a repository: always from one commit, in one transaction."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache, partial

import sqlalchemy as sa

from pairofcleats.api.result import Diff
from pairofcleats.api.run import run_diff
from pairofcleats.compare.options import UNLIMITED
from pairofcleats.embed.query import Query
from pairofcleats.errors import NoIndex, NotFound, Warn
from pairofcleats.git.repository import Git
from pairofcleats.languages.codebase import Place
from pairofcleats.mirrors.mirror import MirrorDown, is_level
from pairofcleats.model import SOURCE_MODES, IndexReader
from pairofcleats.service.backends import Backends
from pairofcleats.service.log import log_fields
from pairofcleats.service.projects import Project, get_project
from pairofcleats.sync.graph import Graph, Node, resolved_graph
from pairofcleats.sync.originals import in_git
from pairofcleats.sync.readers import StoreReader
from pairofcleats.sync.result import SearchHit
from pairofcleats.sync.schema import chunks, valid_at
from pairofcleats.sync.search import Scope, search
from pairofcleats.sync.store import StoredVersion
from pairofcleats.versions.upgrade import OtherExtractor
from pairofcleats.versions.version import Identity, Version
from pairofcleats.versions.workspace import current_indexer

_CACHED_GRAPHS = 16


class Queries:
    """A mirror answers only while it is level with the active commit. Else the catalog does."""

    def __init__(self, backends: Backends) -> None:
        self._backends = backends
        self._database = backends.database
        # A graph never changes, so the slot that it is kept in needs only its version for a key.
        self._slot = lru_cache(_CACHED_GRAPHS)(lambda scope, version: list[Graph]())

    def search(
        self, tenant: str, id: str, query: str, paths: list[str], limit: int, warn: Warn
    ) -> tuple[Project, list[SearchHit]]:
        """What `warn` is told is fit for the tenant. The cause goes to the operator's log."""
        asked = Query(query, self._backends.embedder)
        # Ahead of the transaction, so that a silent embedder ties up no connection.
        if asked.vector() is None:
            log_fields(logging.WARNING, search="keywords-only", tenant=tenant, cause=asked.failure)
            warn("The embedder is down, so this search used keywords only.")
        with self._active(tenant, id) as (connection, project, version):
            originals = partial(in_git, Git(project.clone(self._backends.settings)))
            scope = Scope(connection, project.repo, version.number, paths, originals)
            run = partial(search, scope, asked, limit)
            milvus, store = self._backends.milvus, project.store(self._database)
            if (
                milvus
                and version.model == self._backends.embedder.model
                and is_level(connection, milvus, store, version)
            ):
                with suppress(MirrorDown):
                    return project, run(partial(milvus.nearest, store, version.model))
            return project, run()

    def neighbours(
        self, tenant: str, id: str, symbol: str, file: str | None, *, callers: bool
    ) -> tuple[Project, list[Node]]:
        with self._active(tenant, id) as (connection, project, version):
            named = (chunks.c.name == symbol) | (chunks.c.own_name == symbol)
            query = sa.select(chunks.c.path, chunks.c.name).where(
                valid_at(chunks, project.repo, version.number), named
            )
            places = {Place(*row) for row in connection.execute(query) if file in (None, row.path)}
            if not places:
                raise NotFound("The active commit has no such symbol.")
            neo4j, store = self._backends.neo4j, project.store(self._database)
            if neo4j and is_level(connection, neo4j, store, version):
                with suppress(MirrorDown):
                    found = neo4j.neighbours(store, sorted(places), callers=callers)
                    if self._is_still_active(project, version):
                        return project, found
            slot = self._slot(project.scope, version)
            if not slot:
                slot.append(resolved_graph(connection, project.repo, version.number))
        links = ((b, a) if callers else (a, b) for a, type, b in slot[0].links if type == "CALLS")
        return project, sorted({slot[0].nodes[far] for near, far in links if near in places})

    def diff(self, tenant: str, id: str, old: str, new: str | None) -> Diff:
        with self._active(tenant, id) as (connection, project, _):
            store = project.store(self._database)
            kept = {label.commit or "": number for number, label in store.labels(connection)}
            config_of = {each.number: each.config_hash for each in store.versions(connection)}

            def side(prefix: str) -> Version:
                matches = [commit for commit in kept if commit.startswith(prefix)]
                if len(matches) != 1:
                    raise NotFound(f"{prefix} is not one kept commit. GET /repos/{id} lists them.")
                number = kept[matches[0]]

                def reader(mode: str) -> IndexReader:
                    # The clone holds only the newest commit, so nothing can be read again.
                    stored = StoreReader(connection, project.repo, number, mode, last_good=False)
                    return OtherExtractor(stored, config_of[number], None)

                configs = dict.fromkeys(SOURCE_MODES, config_of[number])
                identity = Identity("git", commit=matches[0], config_hash_by_mode=configs)
                return Version(f"git:{matches[0]}", identity, configs, reader, current_indexer())

            sides = side(old), side(new or project.last_indexed_commit or "")
            return run_diff(sides, SOURCE_MODES, UNLIMITED)

    @contextmanager
    def _active(
        self, tenant: str, id: str
    ) -> Iterator[tuple[sa.Connection, Project, StoredVersion]]:
        with self._database.reading() as connection:
            project = get_project(connection, tenant, id)
            version = project.store(self._database).active(connection)
            if version is None:
                raise NoIndex(
                    "No commit of this repository has been indexed yet. Wait for its job."
                )
            yield connection, project, version

    def _is_still_active(self, project: Project, version: StoredVersion) -> bool:
        """The mirror is outside our transaction, and a job may have moved it on meanwhile."""
        with self._database.reading() as connection:
            return project.store(self._database).active(connection) == version
