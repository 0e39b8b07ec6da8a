"""The resolved graph of the active version: `Symbol` nodes, and CALLS, IMPORTS and EXTENDS."""

import threading
from typing import Any
from urllib.parse import unquote, urlsplit

from pairofcleats import jsontext
from pairofcleats.errors import InvalidRequest, extra
from pairofcleats.languages.codebase import Place
from pairofcleats.mirrors.mirror import reaching
from pairofcleats.sync.database import batches
from pairofcleats.sync.graph import Node, resolved_graph
from pairofcleats.sync.store import Store, StoredVersion

with extra("neo4j"):
    from neo4j import GraphDatabase
    from neo4j.exceptions import DriverError, Neo4jError

_TYPES = ("CALLS", "IMPORTS", "EXTENDS")
_NODE = "n.file AS file, n.name AS name, n.kind AS kind, n.line AS line"
_SETUP = (
    "CREATE CONSTRAINT pairofcleats_symbol_id IF NOT EXISTS FOR (n:Symbol) REQUIRE n.id IS UNIQUE",
    "CREATE INDEX pairofcleats_symbol_scope IF NOT EXISTS FOR (n:Symbol) ON (n.scope)",
)


class Neo4j:
    """The URL is `bolt://USER:PASSWORD@HOST:PORT/DATABASE`, or another of the driver's schemes."""

    name = "Neo4j"

    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        if not parts.scheme.startswith(("bolt", "neo4j")):
            raise InvalidRequest("The Neo4j URL must start with bolt:// or neo4j://.")
        auth = (unquote(parts.username), unquote(parts.password or "")) if parts.username else None
        self._database = parts.path.strip("/") or None
        self._writing = threading.Lock()
        self._is_set_up = False
        with reaching(self.name, "graph store", _is_passing, DriverError):
            self._driver = GraphDatabase.driver(
                f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}",
                auth=auth,
                connection_timeout=5,
                liveness_check_timeout=1,
                telemetry_disabled=True,
            )

    def ping(self) -> None:
        self._run("RETURN 1")

    def close(self) -> None:
        self._driver.close()

    def level(self, store: Store, version: StoredVersion) -> None:
        with store.database.reading() as connection:
            graph = resolved_graph(connection, store.repo, version.number)
        ids = {place: _id(store, place) for place in graph.nodes}
        wanted = {ids[place]: node for place, node in graph.nodes.items()}
        with self._writing:
            for statement in () if self._is_set_up else _SETUP:
                self._run(statement)
            self._is_set_up = True
            rows = self._run(
                f"MATCH (n:Symbol {{scope: $scope}}) RETURN n.id, {_NODE}", scope=store.scope
            )
            present = {id: Node(*node) for id, *node in rows}
            self._each(
                "MATCH (n:Symbol {id: row}) DETACH DELETE n", sorted(present.keys() - wanted.keys())
            )
            self._each(
                "MERGE (n:Symbol {id: row.id}) SET n.scope = row.scope, n.file = row.file, "
                "n.name = row.name, n.kind = row.kind, n.line = row.line",
                [
                    {"id": id, "scope": store.scope, **n._asdict()}
                    for id, n in wanted.items()
                    if present.get(id) != n
                ],
            )
            for type in _TYPES:
                self._level_links(
                    store, type, {(ids[a], ids[b]) for a, of, b in graph.links if of == type}
                )

    def forget(self, store: Store) -> None:
        with self._writing:
            rows = self._run("MATCH (n:Symbol {scope: $scope}) RETURN n.id", scope=store.scope)
            self._each("MATCH (n:Symbol {id: row}) DETACH DELETE n", [id for (id,) in rows])

    def neighbours(self, store: Store, places: list[Place], *, callers: bool) -> list[Node]:
        arrow = "<-[:CALLS]-" if callers else "-[:CALLS]->"
        query = f"UNWIND $ids AS id MATCH (:Symbol {{id: id}}){arrow}(n:Symbol) RETURN {_NODE}"
        return sorted({Node(*row) for row in self._run(query, ids=[_id(store, p) for p in places])})

    def _level_links(self, store: Store, type: str, wanted: set[tuple[str, str]]) -> None:
        query = f"MATCH (a:Symbol {{scope: $scope}})-[:{type}]->(b:Symbol) RETURN a.id, b.id"
        present = {(source, target) for source, target in self._run(query, scope=store.scope)}
        ends = "MATCH (a:Symbol {id: row.source}) MATCH (b:Symbol {id: row.target})"
        for action, links in (
            (f"MATCH (a)-[link:{type}]->(b) DELETE link", present - wanted),
            (f"MERGE (a)-[:{type}]->(b)", wanted - present),
        ):
            self._each(f"{ends} {action}", [{"source": a, "target": b} for a, b in sorted(links)])

    def _each(self, statement: str, rows: list[Any]) -> None:
        for some in batches(rows):
            self._run(f"UNWIND $rows AS row {statement}", rows=some)

    def _run(self, query: str, **parameters: Any) -> list[list[Any]]:
        with (
            reaching(self.name, "graph store", _is_passing, DriverError, Neo4jError),
            self._driver.session(database=self._database) as session,
        ):
            return session.run(query, parameters).values()


def _is_passing(error: Exception) -> bool:
    return error.is_retryable() if isinstance(error, DriverError | Neo4jError) else True


def _id(store: Store, place: Place) -> str:
    return jsontext.digest([store.scope, *place])
