"""Tenants and their API keys. A key is 256 random bits, so a plain hash protects it."""

import hashlib
import re
import secrets

import sqlalchemy as sa
from msgspec import Struct

from pairofcleats.cache import clock
from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.service.tables import tenants
from pairofcleats.sync.database import Database


class Tenant(Struct, frozen=True, rename="camel"):
    name: str
    created_at: str
    revoked: bool


def add_tenant(database: Database, name: str) -> str:
    """Returns the key. A revoked tenant gets a new one, and keeps its repositories."""
    if not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,63}", name, re.ASCII):
        raise InvalidRequest(
            f'"{name}" cannot name a tenant. Use up to 64 letters, digits and . _ -.'
        )
    key = f"poc_{secrets.token_urlsafe(32)}"
    with database.writing() as connection:
        known = connection.execute(sa.select(tenants).filter_by(name=name)).first()
        if known is None:
            row = {"id": secrets.token_hex(12), "name": name, "created_at": clock.timestamp()}
            connection.execute(tenants.insert(), row | {"key_hash": _hash(key)})
        elif known.key_hash:
            raise InvalidRequest(f"{name} exists already. For a new key, revoke it first.")
        else:
            connection.execute(tenants.update().filter_by(name=name).values(key_hash=_hash(key)))
    return key


def list_tenants(database: Database) -> list[Tenant]:
    with database.reading() as connection:
        rows = connection.execute(sa.select(tenants))
        return sorted(
            (Tenant(r.name, r.created_at, not r.key_hash) for r in rows), key=lambda t: t.name
        )


def revoke_tenant(database: Database, name: str) -> None:
    with database.writing() as connection:
        if not connection.execute(
            tenants.update().filter_by(name=name).values(key_hash=None)
        ).rowcount:
            raise NotFound(f'There is no tenant "{name}". `tenant list` shows them.')


def tenant_of(database: Database, key: str) -> str | None:
    with database.reading() as connection:
        id: str | None = connection.scalar(sa.select(tenants.c.id).filter_by(key_hash=_hash(key)))
    return id


def _hash(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
