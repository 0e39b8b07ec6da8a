"""Tenants and their API keys. A key is 256 random bits, so a plain hash protects it."""

import hashlib
import re
import secrets
import time
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from msgspec import Struct

from pairofcleats.cache import clock
from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.service.tables import old_keys, tenants
from pairofcleats.sync.database import Database


class Tenant(Struct, frozen=True, rename="camel"):
    name: str
    created_at: str
    revoked: bool
    deleting: bool
    old_key_until: str | None


def add_tenant(database: Database, name: str) -> str:
    """Returns the key. A revoked tenant gets a new one, and keeps its repositories."""
    if not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,63}", name, re.ASCII):
        raise InvalidRequest(
            f'"{name}" cannot name a tenant. Use up to 64 letters, digits and . _ -.'
        )
    with database.writing() as connection:
        known = _locked(connection, name)
        if known is None:
            row = {"id": secrets.token_hex(12), "name": name, "created_at": clock.timestamp()}
            connection.execute(tenants.insert(), row)
        elif known.is_deleting:
            raise InvalidRequest(f"{name} is partly deleted. Finish that with `tenant delete`.")
        elif known.key_hash:
            raise InvalidRequest(f"{name} exists already. For a new key, use `tenant rotate`.")
        return _issue_key(connection, name)


def rotate_key(database: Database, name: str, overlap_seconds: int) -> tuple[str, str]:
    """Returns the new key, and the time after which no earlier one works."""
    with database.writing() as connection:
        tenant, now = _existing(connection, name), time.time()
        if not tenant.key_hash:
            raise InvalidRequest(f"{name} has no key to rotate. `tenant add` gives it one.")
        until = now + overlap_seconds
        connection.execute(
            old_keys.insert(), {"key_hash": tenant.key_hash, "tenant": tenant.id, "until": until}
        )
        theirs = old_keys.c.tenant == tenant.id
        connection.execute(
            old_keys.update().where(theirs, old_keys.c.until > until).values(until=until)
        )
        connection.execute(old_keys.delete().where(theirs, old_keys.c.until <= now))
        return _issue_key(connection, name), _stamp(until)


def list_tenants(database: Database) -> list[Tenant]:
    until = sa.select(sa.func.max(old_keys.c.until)).where(
        old_keys.c.tenant == tenants.c.id, old_keys.c.until > time.time()
    )
    with database.reading() as connection:
        rows = connection.execute(sa.select(tenants, until.label("until"))).all()
    return [
        Tenant(r.name, r.created_at, not r.key_hash, r.is_deleting, r.until and _stamp(r.until))
        for r in sorted(rows, key=lambda row: row.name)
    ]


def revoke_tenant(database: Database, name: str) -> None:
    with database.writing() as connection:
        _withdraw_keys(connection, _existing(connection, name).id)


def begin_deleting(database: Database, name: str) -> str:
    """Locks the tenant out for good, and returns its id."""
    with database.writing() as connection:
        id: str = _existing(connection, name).id
        _withdraw_keys(connection, id)
        connection.execute(tenants.update().filter_by(id=id).values(is_deleting=True))
    return id


def tenant_of(database: Database, key: str) -> str | None:
    current = sa.select(tenants.c.id).filter_by(key_hash=_hash(key))
    old = sa.select(old_keys.c.tenant).where(
        old_keys.c.key_hash == _hash(key), old_keys.c.until > time.time()
    )
    with database.reading() as connection:
        id: str | None = connection.scalar(current) or connection.scalar(old)
    return id


def _locked(connection: sa.Connection, name: str) -> sa.Row[Any] | None:
    return connection.execute(sa.select(tenants).filter_by(name=name).with_for_update()).first()


def _existing(connection: sa.Connection, name: str) -> sa.Row[Any]:
    if not (name.isascii() and (tenant := _locked(connection, name))):
        raise NotFound(f'There is no tenant "{name}". `tenant list` shows them.')
    return tenant


def _issue_key(connection: sa.Connection, name: str) -> str:
    key = f"poc_{secrets.token_urlsafe(32)}"
    connection.execute(tenants.update().filter_by(name=name).values(key_hash=_hash(key)))
    return key


def _withdraw_keys(connection: sa.Connection, id: str) -> None:
    connection.execute(tenants.update().filter_by(id=id).values(key_hash=None))
    connection.execute(old_keys.delete().filter_by(tenant=id))


def _stamp(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _hash(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
