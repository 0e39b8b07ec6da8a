"""Runs Cypher in the driver's retrying transactions, and gives up on a server that is silent.

The driver has no time limit of its own for an answer. So a statement runs in a thread, and may take
as long as it needs, provided that the server answers a ping meanwhile.
"""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar
from urllib.parse import unquote, urlsplit

from pairofcleats.errors import InvalidRequest, extra
from pairofcleats.mirrors.mirror import Contact, Diagnosis

with extra("neo4j"):
    from neo4j import GraphDatabase, ManagedTransaction
    from neo4j.exceptions import DriverError, IncompleteCommit, Neo4jError

T = TypeVar("T")
Rows = list[list[Any]]

_SECONDS_TO_ANSWER = 5
_SECONDS_BETWEEN_PINGS = 2
_SECONDS_OF_RETRIES = 15

# It logs each retry, and each notification, such as that a type of link does not exist yet.
# Asking the server to send none is an error before Neo4j 5.7.
logging.getLogger("neo4j").setLevel(logging.CRITICAL)


class Bolt:
    """The URL is `bolt://USER:PASSWORD@HOST:PORT/DATABASE`, or another of the driver's schemes."""

    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        if not parts.scheme.startswith(("bolt", "neo4j")):
            raise InvalidRequest("The Neo4j URL must start with bolt:// or neo4j://.")
        auth = (unquote(parts.username), unquote(parts.password or "")) if parts.username else None
        self._database = parts.path.strip("/") or None
        # The driver raises a ValueError for a host name that does not resolve.
        self.contact = Contact(
            "Neo4j", "graph store", (DriverError, Neo4jError, ValueError), _diagnose
        )
        with self.contact.attempt():
            self._driver = GraphDatabase.driver(
                f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}",
                auth=auth,
                connection_timeout=_SECONDS_TO_ANSWER,
                connection_acquisition_timeout=2 * _SECONDS_TO_ANSWER,
                max_transaction_retry_time=_SECONDS_OF_RETRIES,
                liveness_check_timeout=1,
                telemetry_disabled=True,
            )

    def ping(self) -> None:
        with self.contact.attempt():
            self._ping()

    def close(self) -> None:
        self._driver.close()

    def read(self, statement: str, **parameters: Any) -> Rows:
        return self._run(statement, parameters, writes=False)

    def write(self, statement: str, **parameters: Any) -> None:
        """The statement must be safe to repeat."""
        self._run(statement, parameters, writes=True)

    def _run(self, statement: str, parameters: dict[str, Any], *, writes: bool) -> Rows:
        abandoned = threading.Event()

        def work(transaction: ManagedTransaction) -> Rows:
            rows = transaction.run(statement, parameters).values()
            if abandoned.is_set():  # To commit now could undo a later sync.
                raise TimeoutError
            return rows

        def transact() -> Rows:
            # With the bookmarks, a cluster's reader has seen what was written before.
            with self._driver.session(
                database=self._database,
                bookmark_manager=self._driver.execute_query_bookmark_manager,
            ) as session:
                return session.execute_write(work) if writes else session.execute_read(work)

        with self.contact.attempt():
            answer = _in_thread(transact)
            try:
                while not wait([answer], _SECONDS_BETWEEN_PINGS).done:
                    self._ping()
            finally:
                abandoned.set()
            return answer.result()

    def _ping(self) -> None:
        def ask() -> None:
            with self._driver.session(database=self._database) as session:
                session.run("RETURN 1").consume()

        if not wait([answer := _in_thread(ask)], _SECONDS_TO_ANSWER).done:
            raise TimeoutError(f"it gave no answer in {_SECONDS_TO_ANSWER} seconds")
        answer.result()


def _in_thread(action: Callable[[], T]) -> Future[T]:
    """Not an executor, whose threads would keep the process from ending."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(action())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _diagnose(error: Exception) -> Diagnosis:
    if isinstance(error, DriverError | Neo4jError) and not isinstance(error, IncompleteCommit):
        return Diagnosis(str(error), error.is_retryable())
    return Diagnosis(str(error), True)
