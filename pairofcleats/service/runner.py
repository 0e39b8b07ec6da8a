"""Takes jobs from the queue and runs each in a thread."""

import logging
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import sqlalchemy as sa

from pairofcleats.errors import LockHeld, PairOfCleatsError
from pairofcleats.report.terminal import printable
from pairofcleats.service import jobs, projects
from pairofcleats.service.backends import Backends, public_message
from pairofcleats.service.indexing import forget_project, run_job
from pairofcleats.service.jobs import Job

log = logging.getLogger("pairofcleats.service")

_POLL_SECONDS = 0.5


class Runner:
    def __init__(self, backends: Backends) -> None:
        self._backends = backends
        self._database = backends.database
        self._id = secrets.token_hex(12)
        self._tokens: dict[str, str] = {}
        self._running: set[str] = set()
        # Held from a job's write in SQL until the two collections above agree with it.
        self._bookkeeping = threading.Lock()
        self._wake = threading.Event()
        self._stopping = threading.Event()

    @contextmanager
    def running(self) -> Iterator[None]:
        """Jobs that are unfinished at the end are left for the next runner to take up."""
        with self._database.writing() as connection:
            jobs.beat(connection, self._id)
        loop = threading.Thread(target=self._loop, daemon=True)
        loop.start()
        try:
            yield
        finally:
            self._stopping.set()
            self._wake.set()
            loop.join()
            with suppress(PairOfCleatsError), self._database.writing() as connection:
                jobs.retire(connection, self._id)

    def submit(
        self, tenant: str, url: str, branch: str | None, token: str | None, *, full: bool
    ) -> str:
        settings = self._backends.settings
        with self._bookkeeping:
            with self._database.writing() as connection:
                jobs.lock_tenant(connection, tenant)
                project = projects.register(
                    self._database, connection, settings, tenant, url, branch
                )
                holder = self._id if token else None
                id = jobs.enqueue(
                    connection, project, settings.max_queued_jobs, full=full, token_holder=holder
                )
            if token:
                self._tokens[id] = token
        self._wake.set()
        return id

    def delete(self, tenant: str, project_id: str) -> None:
        """It takes the project's turn as a running job, so that no other can start meanwhile."""
        try:
            with self._bookkeeping, self._database.writing() as connection:
                project = projects.get_project(connection, tenant, project_id)
                id = jobs.insert_job(
                    connection,
                    project,
                    state="running",
                    running_for=project.id,
                    full=False,
                    runner=self._id,
                    token_holder=self._id,
                )
                job = jobs.get_job(connection, tenant, id)
                self._running.add(id)
        except sa.exc.IntegrityError:
            raise Busy(
                "A job is running for this repository. Delete it when that has ended."
            ) from None
        try:
            forget_project(self._backends, project)
        finally:
            self._end(job, "The repository could not be deleted.")

    def _loop(self) -> None:
        next_beat = 0.0
        while not self._stopping.is_set():
            self._wake.clear()
            try:
                if time.monotonic() >= next_beat:
                    self._tend()
                    next_beat = time.monotonic() + 1
                while self._room() and self._start_next():
                    pass
            except Exception as error:
                log.warning("The job queue cannot be read: %s", error)
            self._wake.wait(_POLL_SECONDS)

    def _room(self) -> int:
        return max(0, self._backends.settings.concurrent_jobs - len(self._running))

    def _tend(self) -> None:
        with self._bookkeeping:
            with self._database.writing() as connection:
                jobs.beat(connection, self._id)
                adopted = jobs.adopt_orphans(connection, self._id, self._room(), set(self._running))
                held = jobs.holding_tokens(connection, self._id)
            self._tokens = {id: token for id, token in self._tokens.items() if id in held}
            for job in adopted:
                self._start(job)

    def _start_next(self) -> bool:
        with self._database.reading() as connection:
            id = jobs.next_job(connection, self._id)
        if id is None:
            return False
        with self._bookkeeping, suppress(sa.exc.IntegrityError):
            with self._database.writing() as connection:
                job = jobs.claim(connection, id, self._id)
            if job:
                self._start(job)
        return True

    def _start(self, job: Job) -> None:
        self._running.add(job.id)
        threading.Thread(
            target=self._run, args=(job, self._tokens.get(job.id)), daemon=True
        ).start()

    def _run(self, job: Job, token: str | None) -> None:
        error = None
        try:
            run_job(self._backends, job, token)
        except Exception as failure:
            error = public_message(failure)
            log.warning(
                "Job %s failed: %s: %s", job.id, type(failure).__name__, printable(str(failure))
            )
        if not self._stopping.is_set():
            self._end(job, error)

    def _end(self, job: Job, error: str | None) -> None:
        """If the catalog is down, the job stays as running, and is taken up again later."""
        with suppress(PairOfCleatsError), self._database.writing() as connection:
            jobs.update(connection, job, **jobs.ended(error))
        self._running.discard(job.id)
        self._wake.set()


class Busy(LockHeld):
    pass
