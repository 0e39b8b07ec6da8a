"""What mirrors have in common."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.errors import PairOfCleatsError, without_secrets
from pairofcleats.sync.schema import mirrored
from pairofcleats.sync.store import Store, StoredVersion

if TYPE_CHECKING:
    from pairofcleats.mirrors.milvus import Milvus
    from pairofcleats.mirrors.neo4j import Neo4j


class MirrorDown(PairOfCleatsError):
    pass


class Mirror(Protocol):
    name: str

    def ping(self) -> None: ...
    def close(self) -> None: ...

    def level(self, store: Store, version: StoredVersion) -> None:
        """Make it hold exactly this version, whatever it holds now."""

    def forget(self, store: Store) -> None: ...


def level_all(mirrors: Sequence[Mirror], store: Store, *, afresh: bool = False) -> None:
    with store.database.reading() as connection:
        version = store.active(connection)
    for mirror in mirrors if version else ():
        assert version is not None
        key = {"repo": store.repo, "mirror": mirror.name}
        with store.database.writing() as connection:
            connection.execute(mirrored.delete().filter_by(**key))
        if afresh:
            mirror.forget(store)
        mirror.level(store, version)
        with store.database.writing() as connection:
            connection.execute(mirrored.insert(), {**key, "state": jsontext.digest(version)})


def is_level(
    connection: sa.Connection, mirror: Mirror, store: Store, version: StoredVersion
) -> bool:
    query = sa.select(mirrored.c.state).filter_by(repo=store.repo, mirror=mirror.name)
    return bool(connection.scalar(query) == jsontext.digest(version))


@contextmanager
def reaching(name: str, *failures: type[Exception]) -> Iterator[None]:
    expected: tuple[type[Exception], ...] = (*failures, OSError)
    try:
        yield
    except expected as error:
        cause = without_secrets(" ".join(str(error).split()))[:200]
        raise MirrorDown(
            f"{name} failed: {cause}. Once it is back, the next sync brings it level."
        ) from None


def open_mirrors(milvus: str | None, neo4j: str | None) -> tuple["Milvus | None", "Neo4j | None"]:
    """Each client is imported only if it is asked for."""
    if milvus:
        from pairofcleats.mirrors.milvus import Milvus
    if neo4j:
        from pairofcleats.mirrors.neo4j import Neo4j
    return Milvus(milvus) if milvus else None, Neo4j(neo4j) if neo4j else None
