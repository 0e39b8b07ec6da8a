"""Brings the service's tables up from any earlier release.

A step spells out its own SQL, so that later changes to `tables.py` cannot alter what it does.
"""

from collections.abc import Callable

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.errors import too_new
from pairofcleats.sync.database import Database


def _to_version_2(connection: sa.Connection) -> None:
    flag = "BOOLEAN NOT NULL DEFAULT FALSE"
    _add_columns(connection, "tenants", is_deleting=flag)
    _add_columns(connection, "projects", is_pinned=flag, webhook_secret="TEXT")
    _add_columns(
        connection, "jobs", asked_branch="TEXT", asked_ref="TEXT", branch="TEXT", retry_at="FLOAT"
    )
    connection.exec_driver_sql(
        "CREATE INDEX IF NOT EXISTS jobs_by_tenant ON jobs (tenant, queued_at)"
    )
    # Version 1 kept no note of whether a branch was named, but the scope was made from that name.
    pin = sa.text("UPDATE projects SET is_pinned = TRUE WHERE id = :id")
    projects = connection.exec_driver_sql("SELECT id, tenant, scope FROM projects").all()
    for id, tenant, scope in projects:
        if scope != jsontext.digest([tenant, id, None]):
            connection.execute(pin, {"id": id})


# By the version that each leads to. A new table needs no step. A new catalog takes them all too.
_STEPS: dict[int, Callable[[sa.Connection], None]] = {2: _to_version_2}
_VERSION = max(_STEPS)


def migrate(database: Database) -> None:
    """All steps are one transaction, so a crash leaves the catalog at the version that it had."""
    with database.writing() as connection:
        if database.is_postgres:
            connection.exec_driver_sql("LOCK TABLE service_meta IN EXCLUSIVE MODE")
        found = connection.exec_driver_sql("SELECT version FROM service_meta").scalar() or 1
        if found > _VERSION:
            raise too_new("The service's catalog", found, _VERSION)
        for version in range(found + 1, _VERSION + 1):
            _STEPS[version](connection)
            connection.exec_driver_sql("DELETE FROM service_meta")
            connection.exec_driver_sql(f"INSERT INTO service_meta VALUES ({version})")


def _add_columns(connection: sa.Connection, table: str, **types: str) -> None:
    present = {column["name"] for column in sa.inspect(connection).get_columns(table)}
    for name, type in types.items():
        if name not in present:
            connection.exec_driver_sql(f"ALTER TABLE {table} ADD COLUMN {name} {type}")
