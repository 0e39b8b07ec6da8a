"""The resolved graph of the active version: `Symbol` nodes, and CALLS, IMPORTS and EXTENDS."""

import threading
from typing import Any

from pairofcleats import jsontext
from pairofcleats.languages.codebase import Place
from pairofcleats.mirrors.bolt import Bolt
from pairofcleats.sync.database import batches
from pairofcleats.sync.graph import Node, resolved_graph
from pairofcleats.sync.store import Store, StoredVersion

_TYPES = ("CALLS", "IMPORTS", "EXTENDS")
_NODE = "n.file AS file, n.name AS name, n.kind AS kind, n.line AS line"
_DELETE = "MATCH (n:Symbol {id: row}) DETACH DELETE n"
_SETUP = (
    "CREATE CONSTRAINT pairofcleats_symbol_id IF NOT EXISTS FOR (n:Symbol) REQUIRE n.id IS UNIQUE",
    "CREATE INDEX pairofcleats_symbol_scope IF NOT EXISTS FOR (n:Symbol) ON (n.scope)",
)


class Neo4j:
    name = "Neo4j"

    def __init__(self, url: str) -> None:
        self._bolt = Bolt(url)
        self._writing = threading.Lock()
        self._is_set_up = False

    def ping(self) -> None:
        self._bolt.ping()

    def close(self) -> None:
        self._bolt.close()

    def level(self, store: Store, version: StoredVersion) -> None:
        with store.database.reading() as connection:
            graph = resolved_graph(connection, store.repo, version.number)
        ids = {place: _id(store, place) for place in graph.nodes}
        wanted = {ids[place]: node for place, node in graph.nodes.items()}
        with self._writing:
            for statement in () if self._is_set_up else _SETUP:
                self._bolt.write(statement)
            self._is_set_up = True
            rows = self._bolt.read(
                f"MATCH (n:Symbol {{scope: $scope}}) RETURN n.id, {_NODE}", scope=store.scope
            )
            present = {id: Node(*node) for id, *node in rows}
            self._each(_DELETE, sorted(present.keys() - wanted.keys()))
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
            rows = self._bolt.read(
                "MATCH (n:Symbol {scope: $scope}) RETURN n.id", scope=store.scope
            )
            self._each(_DELETE, [id for (id,) in rows])

    def neighbours(self, store: Store, places: list[Place], *, callers: bool) -> list[Node]:
        arrow = "<-[:CALLS]-" if callers else "-[:CALLS]->"
        query = f"UNWIND $ids AS id MATCH (:Symbol {{id: id}}){arrow}(n:Symbol) RETURN {_NODE}"
        self._bolt.contact.require_up()
        rows = self._bolt.read(query, ids=[_id(store, place) for place in places])
        return sorted({Node(*row) for row in rows})

    def _level_links(self, store: Store, type: str, wanted: set[tuple[str, str]]) -> None:
        query = f"MATCH (a:Symbol {{scope: $scope}})-[:{type}]->(b:Symbol) RETURN a.id, b.id"
        present = {(source, target) for source, target in self._bolt.read(query, scope=store.scope)}
        ends = "MATCH (a:Symbol {id: row.source}) MATCH (b:Symbol {id: row.target})"
        for action, links in (
            (f"MATCH (a)-[link:{type}]->(b) DELETE link", present - wanted),
            (f"MERGE (a)-[:{type}]->(b)", wanted - present),
        ):
            self._each(f"{ends} {action}", [{"source": a, "target": b} for a, b in sorted(links)])

    def _each(self, statement: str, rows: list[Any]) -> None:
        for some in batches(rows):
            self._bolt.write(f"UNWIND $rows AS row {statement}", rows=some)


def _id(store: Store, place: Place) -> str:
    return jsontext.digest([store.scope, *place])
