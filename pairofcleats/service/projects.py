"""A tenant's repositories. Every look-up takes the tenant, so another's cannot be named."""

import re
import secrets
from collections.abc import Sequence
from typing import NamedTuple

import sqlalchemy as sa

from pairofcleats import jsontext
from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.service.settings import ServiceSettings
from pairofcleats.service.tables import projects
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
    last_indexed_commit: str | None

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
    """The tenant's project for a URL, new if need be. Only a new one takes the `branch`."""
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
    project = Project(id, tenant, address, url, branch, store.repo, store.scope, None)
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
