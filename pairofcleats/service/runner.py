"""Takes jobs from the queue and runs each in a thread."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import sqlalchemy as sa

from pairofcleats.errors import PairOfCleatsError
from pairofcleats.service import jobs, metrics, projects
from pairofcleats.service.backends import Backends
from pairofcleats.service.faults import Unauthorised, failed_part, is_passing, public_message
from pairofcleats.service.indexing import run_job
from pairofcleats.service.jobs import Job
from pairofcleats.service.lease import Lease
from pairofcleats.service.log import log, log_fields
from pairofcleats.service.projects import Project
from pairofcleats.service.removal import drop_stray_clones, forget_project

_POLL_SECONDS = 0.5
_SWEEP_SECONDS = 60
_MAX_PAUSE_SECONDS = 600


class Runner:
    def __init__(self, backends: Backends) -> None:
        self._backends = backends
        self._database, self._settings = backends.database, backends.settings
        self._lease = Lease(backends.database)
        self._id = self._lease.runner
        self._tokens: dict[str, str] = {}
        self._running: set[str] = set()
        # Held from a job's write in SQL until the two collections above agree with it.
        self._bookkeeping = threading.Lock()
        self._wake = threading.Event()
        self._stopping = threading.Event()

    @contextmanager
    def running(self) -> Iterator[None]:
        """Jobs that are unfinished at the end are left for the next runner to take up."""
        with self._lease.held():
            loop = threading.Thread(target=self._loop, daemon=True)
            loop.start()
            try:
                yield
            finally:
                self._stopping.set()
                self._wake.set()
                loop.join()

    def submit(self, tenant: str, url: str, asked: jobs.Asked, token: str | None) -> str:
        def project(connection: sa.Connection) -> Project:
            return projects.register(
                self._database, connection, self._settings, tenant, url, asked.branch
            )

        return self._enqueue(tenant, project, asked, token, self._settings.max_queued_jobs)

    def submit_push(self, pushed: Project, token: str | None) -> str:
        """A full queue does not refuse it, because a git host would not send the event again."""

        def project(connection: sa.Connection) -> Project:
            return projects.get_project(connection, pushed.tenant, pushed.id)

        return self._enqueue(pushed.tenant, project, jobs.Asked(), token, None)

    def delete(self, tenant: str, project_id: str) -> None:
        """It takes the project's turn as a running job, so that no other can start meanwhile."""
        try:
            with self._bookkeeping, self._database.writing() as connection:
                project = projects.get_project(connection, tenant, project_id)
                job = jobs.take_turn(connection, project, self._id)
                self._running.add(job.id)
        except sa.exc.IntegrityError:
            raise jobs.Busy(
                "A job is running for this repository. Delete it when that has ended."
            ) from None
        try:
            forget_project(self._backends, project)
            log_fields(logging.INFO, deleted=project.id, tenant=job.tenant_name, repo=project.url)
        finally:
            self._leave(job, jobs.ended("The repository could not be deleted."))

    def _enqueue(
        self,
        tenant: str,
        project: Callable[[sa.Connection], Project],
        asked: jobs.Asked,
        token: str | None,
        limit: int | None,
    ) -> str:
        with self._bookkeeping:
            with self._database.writing() as connection:
                if not jobs.lock_tenant(connection, tenant):
                    raise Unauthorised("The API key has just been withdrawn.")
                holder = self._id if token else None
                id = jobs.enqueue(connection, project(connection), asked, limit, holder)
            if token:
                self._tokens[id] = token
        self._wake.set()
        return id

    def _loop(self) -> None:
        next_sweep, is_failing = 0.0, False
        while not self._stopping.is_set():
            self._wake.clear()
            try:
                self._tend()
                while self._room() and self._start_next():
                    pass
                if time.monotonic() >= next_sweep:
                    next_sweep = time.monotonic() + _SWEEP_SECONDS
                    drop_stray_clones(self._database, self._settings)
                is_failing = False
            except Exception as error:
                if not is_failing:
                    log.warning("The job queue cannot be read: %s", error)
                is_failing = True
            self._wake.wait(_POLL_SECONDS)

    def _room(self) -> int:
        return max(0, self._settings.concurrent_jobs - len(self._running))

    def _tend(self) -> None:
        with self._bookkeeping:
            with self._database.writing() as connection:
                orphaned = jobs.orphaned(self._id, set(self._running))
                given_up = jobs.give_up(connection, orphaned, self._settings.max_attempts)
                adopted = jobs.adopt(connection, orphaned, self._id, self._room())
                held = jobs.holding_tokens(connection, self._id)
            self._tokens = {id: token for id, token in self._tokens.items() if id in held}
            for job in given_up:
                _record(job, "failed", error=job.error)
            for job in adopted:
                self._start(job)

    def _start_next(self) -> bool:
        with self._database.reading() as connection:
            id = jobs.next_job(connection, self._id)
        if id is None:
            return False
        with self._bookkeeping, suppress(sa.exc.IntegrityError):
            with self._database.writing() as connection:
                claimed = jobs.claim(connection, id, self._id)
            for job in claimed:
                self._start(job)
        return True

    def _start(self, job: Job) -> None:
        self._running.add(job.id)
        threading.Thread(
            target=self._run, args=(job, self._tokens.get(job.id)), daemon=True
        ).start()

    def _run(self, job: Job, token: str | None) -> None:
        started = time.monotonic()
        try:
            details = run_job(self._backends, job, token)
            outcome, fields = "succeeded", jobs.ended(None)
        except Exception as failure:
            details = {"error": f"{type(failure).__name__}: {failure}"}
            outcome, fields = self._judge(job, failure)
        if not self._stopping.is_set():
            seconds = time.monotonic() - started
            metrics.attempt_seconds.observe(seconds)
            _record(job, outcome, seconds=f"{seconds:.1f}", **details)
            self._leave(job, fields)

    def _judge(self, job: Job, failure: Exception) -> tuple[str, dict[str, object]]:
        """The outcome of an attempt that failed, and what to write to its job."""
        if part := failed_part(failure):
            metrics.faults.labels(part).inc()
        if isinstance(failure, jobs.JobLost):
            return "lost", jobs.ended(str(failure))
        if is_passing(failure) and job.attempts < self._settings.max_attempts:
            pause = self._settings.retry_seconds * 3 ** (job.attempts - 1)
            return "retrying", jobs.paused(min(pause, _MAX_PAUSE_SECONDS))
        return "failed", jobs.ended(public_message(failure))

    def _leave(self, job: Job, fields: dict[str, object]) -> None:
        """If the catalog is down, the job stays as running, and is taken up again later."""
        try:
            with suppress(PairOfCleatsError), self._database.writing() as connection:
                jobs.update(connection, job, **fields)
        finally:
            self._running.discard(job.id)
            self._wake.set()


def _record(job: Job, outcome: str, **details: object) -> None:
    metrics.attempts.labels(outcome).inc()
    log_fields(
        logging.INFO if outcome == "succeeded" else logging.WARNING,
        job=job.id,
        tenant=job.tenant_name,
        repo=job.url,
        outcome=outcome,
        attempt=job.attempts,
        **details,
    )
