"""What mirrors have in common."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.errors import BackendError, without_secrets
from pairofcleats.sync.schema import mirrored
from pairofcleats.sync.store import Store, StoredVersion


class MirrorDown(BackendError):
    pass


class Mirror(Protocol):
    name: str

    def ping(self) -> None: ...
    def close(self) -> None: ...

    def level(self, store: Store, version: StoredVersion) -> None:
        """Make it hold exactly this version, whatever it holds now."""

    def forget(self, store: Store) -> None: ...


def level_all(mirrors: Sequence[Mirror], store: Store, *, afresh: bool = False) -> None:
    """A mirror that fails holds up no other. The first failure is raised at the end."""
    with store.database.reading() as connection:
        version = store.active(connection)
    failures = []
    for mirror in mirrors if version else ():
        assert version is not None
        key = {"repo": store.repo, "mirror": mirror.name}
        with store.database.writing() as connection:
            connection.execute(mirrored.delete().filter_by(**key))
        try:
            if afresh:
                mirror.forget(store)
            mirror.level(store, version)
        except MirrorDown as failure:
            failures.append(failure)
            continue
        with store.database.writing() as connection:
            connection.execute(mirrored.insert(), {**key, "state": jsontext.digest(version)})
    if failures:
        raise failures[0]


def is_level(
    connection: sa.Connection, mirror: Mirror, store: Store, version: StoredVersion
) -> bool:
    query = sa.select(mirrored.c.state).filter_by(repo=store.repo, mirror=mirror.name)
    return bool(connection.scalar(query) == jsontext.digest(version))


@contextmanager
def reaching(
    name: str, part: str, is_passing: Callable[[Exception], bool], *failures: type[Exception]
) -> Iterator[None]:
    expected: tuple[type[Exception], ...] = (*failures, OSError)
    try:
        yield
    except expected as error:
        cause = without_secrets(" ".join(str(error).split()))[:200]
        raise MirrorDown(
            f"{name} failed: {cause}. Once it is back, the next sync brings it level.",
            part=part,
            is_passing=is_passing(error),
        ) from None
