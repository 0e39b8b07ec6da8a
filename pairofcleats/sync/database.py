"""A SQLite file or a Postgres database, and the little in which they differ."""

import sqlite3
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

import sqlalchemy as sa

from pairofcleats.errors import InvalidRequest, LockHeld, PairOfCleatsError, damaged, extra
from pairofcleats.sync import schema
from pairofcleats.sync.keywords import create_shared_table
from pairofcleats.sync.ownership import has_store
from pairofcleats.sync.statistics import Added, Statistics

T = TypeVar("T")

_SCHEMA_LOCK = 0x636C65617473
# The first with `RETURNING`.
_LEAST_SQLITE = (3, 35)


class DatabaseDown(PairOfCleatsError):
    pass


class Database:
    """`location` is a SQLite file, a Postgres URL, or None for a store in memory."""

    def __init__(self, location: Path | str | None) -> None:
        self.is_postgres = isinstance(location, str)
        self._name = "The database" if self.is_postgres else str(location)
        self._engine = _postgres(location) if isinstance(location, str) else _sqlite(location)
        self._statistics = Statistics(self._engine)
        # COPY goes to the driver directly, so its errors come unwrapped.
        self._failures: tuple[type[Exception], ...] = (
            sa.exc.DBAPIError,
            self._engine.dialect.loaded_dbapi.Error,
        )

    def close(self) -> None:
        self._engine.dispose()

    def prepare(self, *more: sa.MetaData) -> None:
        """Create the tables, or check that those there are ours, of a version that we know."""
        with self.reading() as connection:
            exists = has_store(connection, self._name, more)
            if exists and self.is_postgres:
                self._statistics.catch_up(connection)
        if exists and not more:
            return
        with self.writing() as connection:
            if self.is_postgres:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_SCHEMA_LOCK)))
            is_new = not has_store(connection, self._name, more)
            for metadata in (schema.metadata, *more):
                metadata.create_all(connection)
            if is_new:
                create_shared_table(connection)
                connection.execute(schema.meta.insert(), {"schema_version": schema.SCHEMA_VERSION})

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A transaction that sees the store as it was at one moment."""
        options = {"isolation_level": "REPEATABLE READ"} if self.is_postgres else {}
        with self._errors(), self._engine.connect().execution_options(**options) as connection:
            if not self.is_postgres:
                connection.exec_driver_sql("BEGIN")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        added: Added = Counter()
        with self._errors(), self._engine.begin() as connection:
            if not self.is_postgres:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection.execution_options(added_rows=added)
        self._statistics.note(added)

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except sa.exc.IntegrityError:
            raise
        except self._failures as error:
            # The driver's own words only: SQLAlchemy's would quote the rows.
            cause = " ".join(str(getattr(error, "orig", error)).split())
            if "is locked" in cause:
                raise LockHeld("The store is busy with another writer. Try again.") from None
            if "malformed" in cause or "not a database" in cause:
                raise damaged(self._name, cause, "Delete it, and sync again.") from None
            raise DatabaseDown(f"{self._name} failed: {cause}. Check it, and try again.") from None


def insert_rows(connection: sa.Connection, table: sa.Table, rows: Iterable[Sequence[Any]]) -> None:
    """Many rows, each with a value for every column but `id`. The repository comes first."""
    names = ", ".join(f'"{column.name}"' for column in table.c if column.name != "id")
    if connection.dialect.name == "postgresql":
        driver: Any = connection.connection.driver_connection
        added: Added = connection.get_execution_options()["added_rows"]
        with (
            driver.cursor() as cursor,
            cursor.copy(f"COPY {table.name} ({names}) FROM STDIN") as copy,
        ):
            for row in rows:
                copy.write_row(row)
                added[table, row[0]] += 1
        return
    for batch in batches(rows, 5000):
        marks = ", ".join("?" * len(batch[0]))
        connection.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES ({marks})", batch)


def batches(items: Iterable[T], size: int = 900) -> Iterator[list[T]]:
    """The default size is under every database's limit on a statement's parameters."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def _sqlite(path: Path | None) -> sa.Engine:
    if sqlite3.sqlite_version_info < _LEAST_SQLITE:
        least, found = (".".join(map(str, v)) for v in (_LEAST_SQLITE, sqlite3.sqlite_version_info))
        raise PairOfCleatsError(
            f"This needs SQLite {least} or newer, and this Python has {found}. "
            "Use a Python that was built with a newer one."
        )
    url = sa.URL.create("sqlite", database=str(path) if path else None)
    # The driver's own transactions start too late for reads, so we issue BEGIN ourselves.
    engine = sa.create_engine(url, connect_args={"timeout": 120, "isolation_level": None})

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _: object) -> None:
        connection.executescript(
            "PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL"
        )

    return engine


def _postgres(url: str) -> sa.Engine:
    scheme, _, rest = url.partition("://")
    if not scheme.startswith("postgres"):
        raise InvalidRequest(
            "The database URL must start with postgresql://. Leave it out for SQLite."
        )
    with extra("postgres"):
        return sa.create_engine(
            f"postgresql+psycopg://{rest}",
            pool_pre_ping=True,
            max_overflow=25,
            connect_args={
                "connect_timeout": 10,
                # A SQL_ASCII database would answer in bytes, even when asked for its encoding.
                "client_encoding": "utf8",
                # A prepared statement's plan is for a repository of average size. The driver
                # still prepares what it is given many rows for.
                "prepare_threshold": sys.maxsize,
            },
        )
