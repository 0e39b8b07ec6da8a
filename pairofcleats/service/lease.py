"""How the processes that share a catalog tell which of them are alive."""

import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import sqlalchemy as sa

from pairofcleats.errors import PairOfCleatsError
from pairofcleats.service.log import log
from pairofcleats.service.tables import runners
from pairofcleats.sync.database import Database

# A runner that has not been heard from for this long is taken for dead.
LEASE_SECONDS = 10
# Longer than a lease, since a runner may first have to wait for a connection to time out.
_GRACE_SECONDS = 15


class Lease:
    """A runner's row, which a thread of its own renews so that no other work can delay it.

    While the catalog is down, every runner is silent. So a runner ends the leases of others only
    after its own have been renewed without a break for long enough that theirs could have been.
    """

    def __init__(self, database: Database) -> None:
        self.runner = secrets.token_hex(12)
        self._database = database
        self._renewed_at = self._unbroken_since = time.monotonic()

    @contextmanager
    def held(self) -> Iterator[None]:
        self._renew()
        released = threading.Event()
        thread = threading.Thread(target=self._keep, args=(released,), daemon=True)
        thread.start()
        try:
            yield
        finally:
            released.set()
            thread.join()
            with suppress(PairOfCleatsError), self._database.writing() as connection:
                connection.execute(runners.delete().filter_by(id=self.runner))

    def _keep(self, released: threading.Event) -> None:
        while not released.wait(1):
            try:
                self._renew()
            except (PairOfCleatsError, sa.exc.SQLAlchemyError) as error:
                log.debug("The lease cannot be renewed: %s", error)

    def _renew(self) -> None:
        with self._database.writing() as connection:
            seen_at = time.time()
            renewal = runners.update().filter_by(id=self.runner).values(seen_at=seen_at)
            if not connection.execute(renewal).rowcount:
                connection.execute(runners.insert(), {"id": self.runner, "seen_at": seen_at})
            now = time.monotonic()
            if now - self._renewed_at > LEASE_SECONDS / 2:
                self._unbroken_since = now
            if now - self._unbroken_since >= _GRACE_SECONDS:
                expired = runners.c.seen_at < seen_at - LEASE_SECONDS
                connection.execute(runners.delete().where(expired))
        self._renewed_at = now
