"""A tenant's repositories. A look-up takes the tenant, so another's cannot be named."""

import re
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.service.tables import projects, tenants
from pairofcleats.sync.database import Database
from pairofcleats.sync.store import Store

# No credentials, escapes, queries or steps that start with a dot: what is checked is what git gets.
_URL = re.compile(
    r"((https?|git)://[a-z0-9][a-z0-9.-]*(:\d{1,5})?|file://)(/(?!\.\.?(/|$))[\w.~+-]+)+", re.ASCII
)
_BRANCH = re.compile(r"(?!.*(\.\.|//|/\.|\.lock(/|$)))\w[\w./+-]{0,199}(?<![./])", re.ASCII)


class Project(NamedTuple):
    id: str
    tenant: str
    address: str
    url: str
    branch: str | None
    repo: int
    scope: str
    last_indexed_commit: str | None = None
    is_pinned: bool = False
    webhook_secret: str | None = None

    @property
    def prefix(self) -> str:
        """Where its objects are."""
        return f"{self.tenant}/{self.id}"

    @property
    def may_follow_default(self) -> bool:
        """Whether the remote's default may stand in for a branch that the remote does not have.

        So it may where the branch was the default, or was never indexed and may be a slip.
        """
        return not (self.is_pinned and self.last_indexed_commit)

    def clone(self, settings: ServiceSettings) -> Path:
        return settings.clones / f"{self.id}.git"

    def store(self, database: Database) -> Store:
        return Store(database, self.repo, self.scope)


def is_branch(name: str) -> bool:
    return bool(_BRANCH.fullmatch(name))


def allowed_url(url: str, prefixes: Sequence[str]) -> str:
    url = url.removesuffix("/")
    if not _URL.fullmatch(url) or not any(
        f"{url}/".startswith(p.removesuffix("/") + "/") for p in prefixes
    ):
        raise InvalidRequest(
            "That URL is not allowed. It must hold no credentials, and start with one of: "
            f"{', '.join(prefixes)}."
        )
    return url


def register(
    database: Database,
    connection: sa.Connection,
    settings: ServiceSettings,
    tenant: str,
    url: str,
    branch: str | None,
) -> Project:
    """The tenant's project for a URL, new if need be. A known one keeps its branch for now."""
    url = allowed_url(url, settings.allowed_urls)
    if branch is not None and not is_branch(branch):
        raise InvalidRequest("That is not the name of a branch. Leave it out for the default one.")
    address = jsontext.digest([tenant, url.removesuffix(".git")])
    if known := connection.execute(sa.select(projects).filter_by(address=address)).first():
        return Project(*known)
    if len(of_tenant(connection, tenant)) >= settings.max_repositories:
        raise InvalidRequest(
            f"A tenant may have {settings.max_repositories} repositories. Delete one."
        )
    id = secrets.token_hex(12)
    store = Store.create(database, connection, jsontext.digest([tenant, id, branch]))
    project = Project(
        id, tenant, address, url, branch, store.repo, store.scope, is_pinned=bool(branch)
    )
    connection.execute(projects.insert(), project._asdict())
    return project


def of_tenant(connection: sa.Connection, tenant: str) -> list[Project]:
    rows = connection.execute(sa.select(projects).filter_by(tenant=tenant))
    return sorted((Project(*row) for row in rows), key=lambda project: project.url)


def get_project(connection: sa.Connection, tenant: str, id: str) -> Project:
    query = sa.select(projects).filter_by(tenant=tenant, id=id)
    if not (id.isalnum() and (row := connection.execute(query).first())):
        raise NotFound("There is no such repository. GET /repos lists yours.")
    return Project(*row)


def set_webhook_secret(connection: sa.Connection, tenant: str, id: str, secret: str | None) -> None:
    project = get_project(connection, tenant, id)
    connection.execute(projects.update().filter_by(id=project.id).values(webhook_secret=secret))


def of_active_tenant(connection: sa.Connection, id: str) -> Project | None:
    """For a webhook alone, whose caller has no key and must prove itself by the secret."""
    active = sa.select(tenants.c.id).where(tenants.c.key_hash.is_not(None))
    query = sa.select(projects).where(projects.c.id == id, projects.c.tenant.in_(active))
    row = connection.execute(query).first() if id.isalnum() else None
    return Project(*row) if row else None
