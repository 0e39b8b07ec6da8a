"""The service's own tables, beside those of the store. `migrations.py` updates old ones."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Float,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    false,
)

from pairofcleats.cache.durable import write_errors
from pairofcleats.service.migrations import migrate
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.sync.database import Database

metadata = MetaData()

# Its one row is the version of these tables. Version 1 has no row.
service_meta = Table("service_meta", metadata, Column("version", Integer, nullable=False))

tenants = Table(
    "tenants",
    metadata,
    Column("id", Text, primary_key=True),
    Column("name", Text, nullable=False, unique=True),
    Column("key_hash", Text, unique=True),
    Column("created_at", Text, nullable=False),
    Column("is_deleting", Boolean, nullable=False, server_default=false()),
)

# Keys that a rotation has replaced, and that work a while longer.
old_keys = Table(
    "old_keys",
    metadata,
    Column("key_hash", Text, primary_key=True),
    Column("tenant", Text, nullable=False),
    Column("until", Float, nullable=False),
)

# `address` is a digest of the tenant and the URL. `repo` and `scope` name its part of the store.
# The branch `is_pinned` if a request named it.
projects = Table(
    "projects",
    metadata,
    Column("id", Text, primary_key=True),
    Column("tenant", Text, nullable=False, index=True),
    Column("address", Text, nullable=False, unique=True),
    Column("url", Text, nullable=False),
    Column("branch", Text),
    Column("repo", BigInteger, nullable=False),
    Column("scope", Text, nullable=False),
    Column("last_indexed_commit", Text),
    Column("is_pinned", Boolean, nullable=False, server_default=false()),
    Column("webhook_secret", Text),
)

# `queued_for` and `running_for` hold the project while the job is in that state. They are unique,
# so the database itself allows a project one job of each.
jobs = Table(
    "jobs",
    metadata,
    Column("id", Text, primary_key=True),
    Column("tenant", Text, nullable=False),
    Column("project", Text, nullable=False, index=True),
    Column("state", Text, nullable=False),
    Column("queued_for", Text, unique=True),
    Column("running_for", Text, unique=True),
    Column("full", Boolean, nullable=False),
    Column("runner", Text),
    Column("token_holder", Text),
    Column("attempts", Integer, nullable=False, default=0),
    Column("queued_at", Float, nullable=False),
    Column("created_at", Text, nullable=False),
    Column("finished_at", Text),
    Column("commit", Text),
    Column("progress", Text),
    Column("counts", Text),
    Column("error", Text),
    Column("asked_branch", Text),
    Column("asked_ref", Text),
    Column("branch", Text),
    Column("retry_at", Float),
    Index("jobs_by_tenant", "tenant", "queued_at"),
)

runners = Table(
    "runners",
    metadata,
    Column("id", Text, primary_key=True),
    Column("seen_at", Float, nullable=False),
)

# The stores outside the catalog that `serve` last started with, each under its flag.
stores = Table(
    "stores",
    metadata,
    Column("flag", Text, primary_key=True),
    Column("address", Text, nullable=False),
)


@contextmanager
def open_catalog(settings: ServiceSettings) -> Iterator[Database]:
    with write_errors(settings.home):
        settings.home.mkdir(parents=True, exist_ok=True, mode=0o700)
    with closing(Database(settings.database_url or settings.home / "catalog.sqlite")) as database:
        database.prepare(metadata)
        migrate(database)
        yield database
