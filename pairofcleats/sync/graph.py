"""The resolved graph of one stored version: which symbol calls, imports or extends which."""

from collections.abc import Iterator
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats.graph.codebase import one_version
from pairofcleats.graph.links import How, links, uses_in
from pairofcleats.graph.names import Names
from pairofcleats.graph.values import Values
from pairofcleats.languages.catalog import is_code
from pairofcleats.languages.codebase import CodeFile, Place, Resolution
from pairofcleats.model import MODULE
from pairofcleats.sync.readers import StoreReader


class Node(NamedTuple):
    file: str
    name: str
    kind: str
    line: int


class Graph(NamedTuple):
    """A link is its source, its type (`CALLS`, `IMPORTS` or `EXTENDS`) and its target."""

    nodes: dict[Place, Node]
    links: set[tuple[Place, str, Place]]


def resolved_graph(connection: sa.Connection, repo: int, version: int) -> Graph:
    names = Names(one_version(StoreReader(connection, repo, version, "code", last_good=True)))
    values = Values(names)
    sources = [file for file in names.code.everything() if is_code(file.language)]
    nodes = {
        Place(source.path, name): Node(
            source.path, name, chunks[0].kind or "", chunks[0].range.start_line or 1
        )
        for source in sources
        for name, chunks in source.named.items()
    }
    found = {
        (Place(source.path, name), type, place)
        for source in sources
        for name, type, target in _links(values, source)
        if isinstance(target, Place)
        and (place := Place(target.path, target.name or MODULE)) in nodes
    }
    return Graph(nodes, {link for link in found if link[0] in nodes})


def _links(values: Values, source: CodeFile) -> Iterator[tuple[str, str, Resolution]]:
    names = values.names
    for each in source.outline.imports:
        yield each.scope or MODULE, "IMPORTS", names.imported(source.path, each)
    for name, chunks in source.named.items():
        yield from ((name, "EXTENDS", base) for base in names.bases(Place(source.path, name)))
        for chunk in chunks:
            calls = (use for use in uses_in(chunk) if use[1])
            found = (link for use in calls for link in links(values, source, chunk, use))
            yield from ((name, "CALLS", e.target) for e in found if e.how is How.CALL and e.target)
