"""The job queue. It lives in SQL, so that it outlasts a process and several can share it."""

import secrets
import time
from typing import Any

import sqlalchemy as sa

from pairofcleats.cache import clock
from pairofcleats.errors import LockHeld, NotFound, PairOfCleatsError
from pairofcleats.service.projects import Project
from pairofcleats.service.tables import jobs, runners, tenants

Job = sa.Row[Any]

# A runner that has not been heard from for this long is taken for dead.
LEASE_SECONDS = 10

_MAX_ATTEMPTS = 5
_KEPT_JOBS = 100
_UNFINISHED = jobs.c.queued_for.is_not(None) | jobs.c.running_for.is_not(None)
_RESEND = (
    "The service restarted, and git tokens are never stored. Send the request again with its token."
)


class JobLost(PairOfCleatsError):
    """Another runner has taken the job over."""


def lock_tenant(connection: sa.Connection, tenant: str) -> None:
    """Makes a tenant's requests take turns, so that its limits are exact."""
    connection.execute(sa.select(tenants.c.id).filter_by(id=tenant).with_for_update())


def enqueue(
    connection: sa.Connection, project: Project, limit: int, *, full: bool, token_holder: str | None
) -> str:
    """A request joins the project's waiting job. A running one may have fetched already."""
    changes = {"full": jobs.c.full | full, "token_holder": token_holder or jobs.c.token_holder}
    merge = jobs.update().filter_by(queued_for=project.id).values(changes).returning(jobs.c.id)
    if merged := connection.scalar(merge):
        return str(merged)
    waiting = sa.select(sa.func.count()).where(
        jobs.c.queued_for.is_not(None), jobs.c.tenant == project.tenant
    )
    if (connection.scalar(waiting) or 0) >= limit:
        raise LockHeld(f"A tenant may have {limit} jobs waiting. Try again when some have run.")
    newest = (
        sa.select(jobs.c.id)
        .filter_by(project=project.id)
        .order_by(jobs.c.queued_at.desc())
        .limit(_KEPT_JOBS)
    )
    connection.execute(
        jobs.delete().where(
            jobs.c.project == project.id, jobs.c.finished_at.is_not(None), jobs.c.id.not_in(newest)
        )
    )
    return insert_job(
        connection,
        project,
        state="queued",
        queued_for=project.id,
        full=full,
        token_holder=token_holder,
    )


def insert_job(connection: sa.Connection, project: Project, **fields: object) -> str:
    id = secrets.token_hex(12)
    times = {"queued_at": time.time(), "created_at": clock.timestamp()}
    connection.execute(
        jobs.insert(),
        {"id": id, "tenant": project.tenant, "project": project.id, **times, **fields},
    )
    return id


def get_job(connection: sa.Connection, tenant: str, id: str) -> Job:
    query = sa.select(jobs).filter_by(tenant=tenant, id=id)
    if not (id.isalnum() and (job := connection.execute(query).first())):
        raise NotFound("There is no such job.")
    return job


def next_job(connection: sa.Connection, runner: str) -> str | None:
    """The oldest that can start, of the tenant with the fewest running."""
    running = jobs.alias()
    is_running = running.c.running_for.is_not(None)
    load = (
        sa.select(sa.func.count())
        .where(is_running, running.c.tenant == jobs.c.tenant)
        .scalar_subquery()
    )
    query = sa.select(jobs.c.id).where(
        jobs.c.queued_for.is_not(None),
        _can_run(runner),
        ~sa.exists().where(running.c.running_for == jobs.c.project),
    )
    id: str | None = connection.scalar(query.order_by(load, jobs.c.queued_at).limit(1))
    return id


def claim(connection: sa.Connection, id: str, runner: str) -> Job | None:
    """None if another runner was first."""
    started = {
        "state": "running",
        "queued_for": None,
        "running_for": jobs.c.project,
        "runner": runner,
    }
    query = jobs.update().where(jobs.c.id == id, jobs.c.state == "queued", _can_run(runner))
    return connection.execute(
        query.values(**started, attempts=jobs.c.attempts + 1).returning(jobs)
    ).first()


def update(connection: sa.Connection, job: Job, **fields: object) -> None:
    """Raises, and so undoes the caller's transaction, if the job is no longer this runner's."""
    mine = jobs.update().filter_by(
        id=job.id, runner=job.runner, state="running", attempts=job.attempts
    )
    if not connection.execute(mine.values(fields)).rowcount:
        raise JobLost("Another process has taken the job over.")


def ended(error: str | None) -> dict[str, object]:
    state = "failed" if error else "succeeded"
    return {
        "state": state,
        "error": error,
        "finished_at": clock.timestamp(),
        "queued_for": None,
        "running_for": None,
    }


def beat(connection: sa.Connection, runner: str) -> None:
    if not connection.execute(
        runners.update().filter_by(id=runner).values(seen_at=time.time())
    ).rowcount:
        connection.execute(runners.insert(), {"id": runner, "seen_at": time.time()})


def retire(connection: sa.Connection, runner: str) -> None:
    connection.execute(runners.delete().filter_by(id=runner))


def adopt_orphans(
    connection: sa.Connection, runner: str, room: int, alive_here: set[str]
) -> list[Job]:
    """Takes over running jobs whose runner is dead, or is this one but has lost their thread."""
    connection.execute(runners.delete().where(runners.c.seen_at < time.time() - LEASE_SECONDS))
    alive = sa.select(runners.c.id)
    lost_token = jobs.c.token_holder.is_not(None) & jobs.c.token_holder.not_in(alive)
    connection.execute(jobs.update().where(_UNFINISHED, lost_token).values(ended(_RESEND)))
    is_lost = jobs.c.runner.not_in(alive) | (
        (jobs.c.runner == runner) & jobs.c.id.not_in(alive_here)
    )
    orphaned = jobs.c.running_for.is_not(None) & is_lost
    hopeless = ended(f"The job was interrupted {_MAX_ATTEMPTS} times. Send the request again.")
    connection.execute(
        jobs.update().where(orphaned, jobs.c.attempts >= _MAX_ATTEMPTS).values(hopeless)
    )
    adopted: list[Job] = []
    for id, attempts in connection.execute(
        sa.select(jobs.c.id, jobs.c.attempts).where(orphaned).limit(room)
    ).all():
        query = jobs.update().filter_by(id=id, attempts=attempts, state="running")
        adopted += connection.execute(
            query.values(runner=runner, attempts=attempts + 1).returning(jobs)
        ).all()
    return adopted


def _can_run(runner: str) -> sa.ColumnElement[bool]:
    """A git token is only in the memory of the process that received it."""
    return jobs.c.token_holder.is_(None) | (jobs.c.token_holder == runner)


def holding_tokens(connection: sa.Connection, runner: str) -> set[str]:
    """The unfinished jobs whose tokens this runner must keep."""
    return set(
        connection.scalars(sa.select(jobs.c.id).where(_UNFINISHED, jobs.c.token_holder == runner))
    )
