"""The job queue. It lives in SQL, so that it outlasts a process and several can share it."""

import secrets
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import msgspec
import sqlalchemy as sa

from pairofcleats.cache import clock
from pairofcleats.errors import LockHeld, NotFound, PairOfCleatsError
from pairofcleats.service.lease import LEASE_SECONDS
from pairofcleats.service.projects import Project
from pairofcleats.service.tables import jobs, projects, runners, tenants

# A row of `jobs`, with its `tenant_name` and its project's `url`.
Job = sa.Row[Any]

_KEPT_JOBS = 100
_IS_QUEUED, _IS_RUNNING = jobs.c.queued_for.is_not(None), jobs.c.running_for.is_not(None)
_UNFINISHED = _IS_QUEUED | _IS_RUNNING
_JOBS = (
    sa.select(jobs, tenants.c.name.label("tenant_name"), projects.c.url)
    .join_from(jobs, tenants, tenants.c.id == jobs.c.tenant)
    .join(projects, projects.c.id == jobs.c.project)
)
_RESEND = (
    "The service restarted, and git tokens are never stored. Send the request again with its token."
)


class Asked(NamedTuple):
    """What a request wants of a repository."""

    full: bool = False
    branch: str | None = None
    ref: str | None = None


class JobLost(PairOfCleatsError):
    """Another runner has taken the job over."""


class Busy(LockHeld):
    """The request conflicts with a job of its repository."""


def lock_tenant(connection: sa.Connection, tenant: str) -> bool:
    """Makes a tenant's requests take turns, so its limits are exact. False if it has no key."""
    query = sa.select(tenants.c.key_hash).filter_by(id=tenant).with_for_update()
    return connection.scalar(query) is not None


def enqueue(
    connection: sa.Connection,
    project: Project,
    asked: Asked,
    limit: int | None,
    token_holder: str | None,
) -> str:
    """A request joins the project's waiting job. A running one may have fetched already."""
    given = {"asked_branch": asked.branch, "asked_ref": asked.ref, "token_holder": token_holder}
    fields = {name: value for name, value in given.items() if value}
    query = sa.select(jobs).filter_by(queued_for=project.id).with_for_update()
    if waiting := connection.execute(query).first():
        if asked.branch and waiting.asked_branch not in (None, asked.branch):
            raise Busy(
                f"A job for the branch {waiting.asked_branch} is waiting, and a repository has one "
                "branch. Send the request again when that job has started."
            )
        merged = {"full": waiting.full or asked.full, **fields}
        connection.execute(jobs.update().filter_by(id=waiting.id).values(merged))
        return str(waiting.id)
    count = sa.select(sa.func.count()).where(_IS_QUEUED, jobs.c.tenant == project.tenant)
    if limit and (connection.scalar(count) or 0) >= limit:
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
    return _insert(
        connection, project, state="queued", queued_for=project.id, full=asked.full, **fields
    )


def take_turn(connection: sa.Connection, project: Project, runner: str) -> Job:
    """A job that only keeps others from running. One that waits for a retry gives way to it."""
    pausing = (jobs.c.running_for == project.id) & jobs.c.retry_at.is_not(None)
    _change(connection, pausing, ended("The repository was to be deleted."))
    running = {"state": "running", "running_for": project.id, "runner": runner}
    id = _insert(connection, project, **running, full=False, token_holder=runner)
    return get_job(connection, project.tenant, id)


def get_job(connection: sa.Connection, tenant: str, id: str) -> Job:
    query = _JOBS.where(jobs.c.tenant == tenant, jobs.c.id == id)
    if not (id.isalnum() and (job := connection.execute(query).first())):
        raise NotFound("There is no such job.")
    return job


def list_jobs(
    connection: sa.Connection,
    tenant: str,
    count: int,
    *,
    project: str | None,
    state: str | None,
    before: tuple[float, str] | None,
) -> Sequence[Job]:
    """Newest first. `before` is a job's `queued_at` and `id`."""
    query = _JOBS.where(jobs.c.tenant == tenant)
    if project:
        query = query.where(jobs.c.project == project)
    if state:
        query = query.where(jobs.c.state == state)
    if before:
        query = query.where(sa.tuple_(jobs.c.queued_at, jobs.c.id) < before)
    ordered = query.order_by(jobs.c.queued_at.desc(), jobs.c.id.desc())
    return connection.execute(ordered.limit(count)).all()


def asked_branches(connection: sa.Connection, project: str) -> set[str | None]:
    """Those that the project's unfinished jobs may yet make its branch."""
    query = sa.select(jobs.c.asked_branch).where(_UNFINISHED, jobs.c.project == project)
    return set(connection.scalars(query))


def backlog(connection: sa.Connection) -> tuple[int, int, float | None]:
    """How many jobs are queued, how many are running, and when the oldest was queued."""
    waiting = sa.select(sa.func.count(), sa.func.min(jobs.c.queued_at)).where(_IS_QUEUED)
    queued, oldest = connection.execute(waiting).one()
    return queued, connection.scalar(sa.select(sa.func.count()).where(_IS_RUNNING)) or 0, oldest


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
        _IS_QUEUED, _can_run(runner), ~sa.exists().where(running.c.running_for == jobs.c.project)
    )
    id: str | None = connection.scalar(query.order_by(load, jobs.c.queued_at).limit(1))
    return id


def claim(connection: sa.Connection, id: str, runner: str) -> Sequence[Job]:
    """The job, or nothing if another runner was first."""
    started = {"state": "running", "queued_for": None, "running_for": jobs.c.project}
    free = (jobs.c.id == id) & _IS_QUEUED & _can_run(runner)
    return _change(connection, free, started | _next_attempt(runner))


def update(connection: sa.Connection, job: Job, **fields: object) -> None:
    """Raises, and so undoes the caller's transaction, if the job is no longer this runner's."""
    mine = jobs.update().filter_by(
        id=job.id, runner=job.runner, state="running", attempts=job.attempts
    )
    if not connection.execute(mine.values(fields)).rowcount:
        raise JobLost("Another process has taken the job over.")


def require_held(connection: sa.Connection, job: Job) -> None:
    """Raises if the job is no longer this runner's."""
    update(connection, job, runner=job.runner)


def progress(phase: str, done: int = 0, total: int = 0) -> str:
    return msgspec.json.encode({"phase": phase, "done": done, "total": total}).decode()


def ended(error: str | None) -> dict[str, object]:
    state = "failed" if error else "succeeded"
    return {
        "state": state,
        "error": error,
        "finished_at": clock.timestamp(),
        "queued_for": None,
        "running_for": None,
        "retry_at": None,
    }


def paused(seconds: float) -> dict[str, object]:
    """The job keeps its project's turn but has no thread, so it is adopted when its time comes."""
    return {"retry_at": time.time() + seconds, "progress": progress("retrying")}


def orphaned(runner: str, with_threads: set[str]) -> sa.ColumnElement[bool]:
    """The running jobs whose runner is dead, or is this one but has no thread for them."""
    is_dead = jobs.c.runner.not_in(sa.select(runners.c.id))
    return _IS_RUNNING & (is_dead | ((jobs.c.runner == runner) & jobs.c.id.not_in(with_threads)))


def give_up(
    connection: sa.Connection, orphans: sa.ColumnElement[bool], max_attempts: int
) -> list[Job]:
    """Fails the jobs whose git token died with a runner, and orphans that have no attempt left."""
    holder = jobs.c.token_holder
    lost_token = _UNFINISHED & holder.is_not(None) & holder.not_in(sa.select(runners.c.id))
    hopeless = ended("The job's last attempt was interrupted. Send the request again.")
    return [
        *_change(connection, lost_token, ended(_RESEND)),
        *_change(connection, orphans & (jobs.c.attempts >= max_attempts), hopeless),
    ]


def adopt(
    connection: sa.Connection, orphans: sa.ColumnElement[bool], runner: str, room: int
) -> list[Job]:
    is_due = sa.func.coalesce(jobs.c.retry_at, 0) <= time.time()
    query = sa.select(jobs.c.id, jobs.c.attempts).where(orphans, is_due).limit(room)
    adopted: list[Job] = []
    for id, attempts in connection.execute(query).all():
        unclaimed = (jobs.c.id == id) & (jobs.c.attempts == attempts) & _IS_RUNNING
        adopted += _change(connection, unclaimed, _next_attempt(runner))
    return adopted


def cancel_idle(connection: sa.Connection, tenant: str, *, also_silent: bool) -> bool:
    """Ends the tenant's jobs at which no runner is at work. Returns whether others remain."""
    heard = sa.select(runners.c.id)
    if also_silent:
        heard = heard.where(runners.c.seen_at >= time.time() - LEASE_SECONDS)
    is_idle = _IS_QUEUED | jobs.c.retry_at.is_not(None) | jobs.c.runner.not_in(heard)
    unfinished = _UNFINISHED & (jobs.c.tenant == tenant)
    _change(connection, unfinished & is_idle, ended("The tenant is being deleted."))
    return bool(connection.scalar(sa.select(sa.exists().where(unfinished))))


def holding_tokens(connection: sa.Connection, runner: str) -> set[str]:
    """The unfinished jobs whose tokens this runner must keep."""
    return set(
        connection.scalars(sa.select(jobs.c.id).where(_UNFINISHED, jobs.c.token_holder == runner))
    )


def _insert(connection: sa.Connection, project: Project, **fields: object) -> str:
    id = secrets.token_hex(12)
    times = {"queued_at": time.time(), "created_at": clock.timestamp()}
    connection.execute(
        jobs.insert(),
        {"id": id, "tenant": project.tenant, "project": project.id, **times, **fields},
    )
    return id


def _change(
    connection: sa.Connection, which: sa.ColumnElement[bool], fields: dict[str, object]
) -> Sequence[Job]:
    """Returns the jobs as they are afterwards."""
    ids = connection.scalars(jobs.update().where(which).values(fields).returning(jobs.c.id)).all()
    return connection.execute(_JOBS.where(jobs.c.id.in_(ids))).all() if ids else ()


def _next_attempt(runner: str) -> dict[str, object]:
    return {"runner": runner, "attempts": jobs.c.attempts + 1, "retry_at": None}


def _can_run(runner: str) -> sa.ColumnElement[bool]:
    """A git token is only in the memory of the process that received it."""
    return jobs.c.token_holder.is_(None) | (jobs.c.token_holder == runner)
