"""What mirrors have in common."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, Protocol

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.errors import BackendError, without_secrets
from pairofcleats.sync.schema import mirrored
from pairofcleats.sync.store import Store, StoredVersion

_SECONDS_LEFT_ALONE = 30
# In place of a version's digest: the mirror's rows may look right, but are to be written anew.
_OUTDATED = "outdated"


class MirrorDown(BackendError):
    pass


class Diagnosis(NamedTuple):
    cause: str
    is_passing: bool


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
    if version is None:
        return
    failures = []
    for mirror in mirrors:
        try:
            _level(mirror, store, version, afresh)
        except MirrorDown as failure:
            failures.append(failure)
    if failures:
        raise failures[0]


def _level(mirror: Mirror, store: Store, version: StoredVersion, afresh: bool) -> None:
    key = {"repo": store.repo, "mirror": mirror.name}

    def note(state: str | None) -> None:
        with store.database.writing() as connection:
            connection.execute(mirrored.delete().filter_by(**key))
            if state:
                connection.execute(mirrored.insert(), {**key, "state": state})

    with store.database.reading() as connection:
        afresh |= connection.scalar(sa.select(mirrored.c.state).filter_by(**key)) == _OUTDATED
    note(_OUTDATED if afresh else None)
    mirror.ping()  # Before any costly work, and before waiting for another writer to time out.
    if afresh:
        mirror.forget(store)
    mirror.level(store, version)
    note(jsontext.digest(version))


def is_level(
    connection: sa.Connection, mirror: Mirror, store: Store, version: StoredVersion
) -> bool:
    query = sa.select(mirrored.c.state).filter_by(repo=store.repo, mirror=mirror.name)
    return bool(connection.scalar(query) == jsontext.digest(version))


class Contact:
    """Turns a client's failures into `MirrorDown`, and remembers that its server is down."""

    def __init__(
        self,
        name: str,
        part: str,
        failures: tuple[type[Exception], ...],
        diagnose: Callable[[Exception], Diagnosis],
        secret: str = "",
    ) -> None:
        self._name, self._part, self._diagnose, self._secret = name, part, diagnose, secret
        self._failures: tuple[type[Exception], ...] = (*failures, OSError)
        self._down_until = 0.0

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except self._failures as error:
            cause, is_passing = self._diagnose(error)
            if is_passing:
                self._down_until = time.monotonic() + _SECONDS_LEFT_ALONE
            raise self.failure(cause, is_passing=is_passing) from None
        self._down_until = 0.0

    def require_up(self) -> None:
        """For a query, which the catalog can answer sooner than a silent server times out."""
        if time.monotonic() < self._down_until:
            raise self.failure("it was down a moment ago", is_passing=True)

    def failure(self, cause: str, *, is_passing: bool) -> MirrorDown:
        cause = without_secrets(cause.replace(self._secret, "***") if self._secret else cause)
        return MirrorDown(
            f"{self._name} failed: {' '.join(cause.split())[:300].rstrip('.')}. "
            "Once it works, the next sync brings it up to date.",
            part=self._part,
            is_passing=is_passing,
        )
