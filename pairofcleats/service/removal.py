"""Removes a repository, or a whole tenant, from every store."""

import shutil
import time

import sqlalchemy as sa

from pairofcleats.errors import InvalidRequest, LockHeld, without_secrets
from pairofcleats.service import jobs, projects, tables, tenants
from pairofcleats.service.backends import Backends
from pairofcleats.service.projects import Project
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.sync import schema
from pairofcleats.sync.database import Database

# Enough for a runner that is alive to renew its lease, should the catalog have just come back.
_RENEWAL_SECONDS = 3


def forget_project(backends: Backends, project: Project) -> None:
    """SQL goes last, so that a deletion that fails half way can be asked for again."""
    store = project.store(backends.database)
    with backends.database.writing() as connection:
        connection.execute(schema.mirrored.delete().filter_by(repo=project.repo))
    for mirror in backends.mirrors:
        mirror.forget(store)
    backends.objects.delete(backends.objects.keys(project.prefix))
    shutil.rmtree(project.clone(backends.settings), ignore_errors=True)
    with backends.database.writing() as connection:
        jobs.lock_tenant(connection, project.tenant)
        store.delete(connection)
        connection.execute(tables.jobs.delete().filter_by(project=project.id))
        connection.execute(tables.projects.delete().filter_by(id=project.id))


def delete_tenant(backends: Backends, name: str, wait_seconds: float) -> int:
    """Returns how many repositories went. The tenant is locked out first, and its row goes last."""
    database = backends.database
    _require_the_same_stores(backends)
    tenant = tenants.begin_deleting(database, name)
    _stop_jobs(database, tenant, name, wait_seconds)
    with database.reading() as connection:
        owned = projects.of_tenant(connection, tenant)
    for project in owned:
        forget_project(backends, project)
    backends.objects.delete(backends.objects.keys(tenant))
    with database.writing() as connection:
        connection.execute(tables.tenants.delete().filter_by(id=tenant))
    return len(owned)


def drop_stray_clones(database: Database, settings: ServiceSettings) -> None:
    """Those of repositories that were deleted from another machine."""
    # They are listed first: a repository that is added meanwhile must not seem to be gone.
    folders = list(settings.clones.glob("*.git"))
    with database.reading() as connection:
        known = set(connection.scalars(sa.select(tables.projects.c.id)))
    for folder in folders:
        if folder.stem not in known:
            shutil.rmtree(folder, ignore_errors=True)


def record_stores(backends: Backends) -> None:
    """Notes where the service keeps data, so that a deletion with other settings is refused."""
    rows = [{"flag": flag, "address": address} for flag, address in _stores(backends).items()]
    with backends.database.writing() as connection:
        if backends.database.is_postgres:
            connection.exec_driver_sql(f"LOCK TABLE {tables.stores.name} IN EXCLUSIVE MODE")
        connection.execute(tables.stores.delete())
        connection.execute(tables.stores.insert(), rows)


def _stores(backends: Backends) -> dict[str, str]:
    urls = {
        "--object-store": backends.objects.url,
        "--milvus": backends.settings.milvus_url,
        "--neo4j": backends.settings.neo4j_url,
    }
    return {flag: without_secrets(url).rstrip("/") for flag, url in urls.items() if url}


def _require_the_same_stores(backends: Backends) -> None:
    given = _stores(backends)
    with backends.database.reading() as connection:
        recorded = connection.execute(sa.select(tables.stores).order_by("flag")).all()
        has_data = connection.scalar(sa.select(tables.projects.c.id).limit(1))
    if has_data and not recorded:
        raise InvalidRequest(
            "The catalog does not yet say which stores hold its data. Start `serve` once first."
        )
    if missed := [f"{flag} {address}" for flag, address in recorded if given.get(flag) != address]:
        raise InvalidRequest(
            f"The service keeps data in stores that this command would miss: {', '.join(missed)}. "
            "Give it the settings of `serve`."
        )


def _stop_jobs(database: Database, tenant: str, name: str, wait_seconds: float) -> None:
    """A job that is at work is waited for, or it could write to a store after that was cleared."""
    started = time.monotonic()
    while True:
        waited = time.monotonic() - started
        with database.writing() as connection:
            at_work = jobs.cancel_idle(connection, tenant, also_silent=waited > _RENEWAL_SECONDS)
        if not at_work:
            return
        if waited > wait_seconds:
            raise LockHeld(
                f"{name} is locked out, but one of its jobs is still running. "
                "Run this again to remove its data."
            )
        time.sleep(0.25)
