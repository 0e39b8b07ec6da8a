"""`serve` and `tenant`. The extra's packages load only once a command runs."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.errors import InvalidRequest, extra
from pairofcleats.report.terminal import printable, table
from pairofcleats.service.settings import load_service_settings

if TYPE_CHECKING:
    from pairofcleats.service.tenants import Tenant
    from pairofcleats.sync.database import Database

_SECONDS_IN = {"s": 1, "m": 60, "h": 3600, "d": 86_400}


_catalog_options = options.together(
    click.option(
        "--settings",
        "file",
        type=options.PATH,
        metavar="FILE",
        help="Read the service's settings from this JSON file.",
    ),
    click.option(
        "--data-dir",
        type=options.PATH,
        metavar="DIR",
        help="The folder for the service's files. Default: service/ in the cache root.",
    ),
    click.option(
        "--database",
        "database_url",
        metavar="URL",
        help="Keep the data in this PostgreSQL database. Default: SQLite, in --data-dir.",
    ),
)

_store_options = options.together(
    click.option(
        "--object-store",
        "object_store_url",
        metavar="URL",
        help="Where the archives of commits are kept: a folder, or s3://BUCKET.",
    ),
    click.option(
        "--milvus",
        "milvus_url",
        metavar="URL",
        help="The Milvus server that holds a copy of the vectors.",
    ),
    click.option(
        "--neo4j",
        "neo4j_url",
        metavar="URL",
        help="The Neo4j server that holds a copy of the call graph.",
    ),
)


def _seconds(context: click.Context, parameter: click.Parameter, text: str) -> int:
    if not re.fullmatch("0|[0-9]{1,5}[smhd]", text):
        raise click.BadParameter("Give a time such as 90s, 30m, 24h or 7d, or 0.")
    return 0 if text == "0" else int(text[:-1]) * _SECONDS_IN[text[-1]]


@contextmanager
def _catalog(**flags: Any) -> Iterator["Database"]:
    with extra("service"):
        from pairofcleats.service.tables import open_catalog
    with open_catalog(load_service_settings(**flags)) as database:
        yield database


@click.command(cls=Command, epilog=example("serve --port 8080 --allow https://git.example.com/"))
@click.option(
    "--host",
    default="127.0.0.1",
    metavar="HOST",
    help="The address to listen on. Default: 127.0.0.1.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8080,
    metavar="N",
    help="The port to listen on. Default: 8080.",
)
@_catalog_options
@click.option(
    "--allow",
    "allowed_urls",
    multiple=True,
    metavar="URL",
    help="Index only repositories whose URL starts with this. It can be repeated.",
)
@_store_options
@click.option(
    "--dask",
    "dask_url",
    metavar="URL",
    help="Parse and embed on the workers of this Dask scheduler. Default: local workers.",
)
def serve(host: str, port: int, **flags: Any) -> None:
    """Run `sync` and `search` as an HTTP service. /openapi.json describes its routes."""
    settings = load_service_settings(**flags)
    with extra("service"):
        from pairofcleats.service import app
    app.serve(settings, host, port)


@click.command(cls=Command, epilog=example("tenant add acme"))
@click.argument("name")
@_catalog_options
@options.as_json
def add(name: str, as_json: bool, **flags: Any) -> None:
    """Add a tenant, or give a revoked one a new key. The key is shown only this once."""
    with _catalog(**flags) as database:
        from pairofcleats.service.tenants import add_tenant

        key = add_tenant(database, name)
    if as_json:
        output.print_json({"ok": True, "name": name, "apiKey": key})
    else:
        output.print_lines([key])


@click.command("list", cls=Command, epilog=example("tenant list --json"))
@_catalog_options
@options.as_json
def list_(as_json: bool, **flags: Any) -> None:
    """List the tenants."""
    with _catalog(**flags) as database:
        from pairofcleats.service.tenants import list_tenants

        tenants = list_tenants(database)
    if as_json:
        output.print_json({"ok": True, "tenants": tenants})
    else:
        rows = [(t.name, t.created_at, _key_state(t)) for t in tenants]
        output.print_lines(table(("NAME", "CREATED", "KEY"), rows) if rows else ["No tenants."])


def _key_state(tenant: "Tenant") -> str:
    if tenant.revoked:
        return "partly deleted" if tenant.deleting else "revoked"
    return f"active, old key until {tenant.old_key_until}" if tenant.old_key_until else "active"


@click.command(cls=Command, epilog=example("tenant rotate acme --overlap 7d"))
@click.argument("name")
@click.option(
    "--overlap",
    default="24h",
    metavar="TIME",
    callback=_seconds,
    help="How long the old key still works, such as 30m, 7d or 0. Default: 24h.",
)
@_catalog_options
@options.as_json
def rotate(name: str, overlap: int, as_json: bool, **flags: Any) -> None:
    """Give a tenant a new key, while its old one works a while longer."""
    with _catalog(**flags) as database:
        from pairofcleats.service.tenants import rotate_key

        key, until = rotate_key(database, name, overlap)
    if as_json:
        output.print_json({"ok": True, "name": name, "apiKey": key, "oldKeyUntil": until})
    else:
        output.print_lines([key])


@click.command(cls=Command, epilog=example("tenant delete acme --yes"))
@click.argument("name")
@click.option("--yes", is_flag=True, help="Confirm the deletion, which cannot be undone.")
@click.option(
    "--wait",
    default="5m",
    metavar="TIME",
    callback=_seconds,
    help="How long to wait for its running jobs. Default: 5m.",
)
@_catalog_options
@_store_options
@options.as_json
def delete(name: str, yes: bool, wait: int, as_json: bool, **flags: Any) -> None:
    """Remove a tenant, and all its data from every store. It needs the settings of `serve`."""
    if not yes:
        raise InvalidRequest(f"This removes all data of {name} for good. Confirm it with --yes.")
    settings = load_service_settings(**flags)
    with extra("service"):
        from pairofcleats.service.backends import open_backends
        from pairofcleats.service.removal import delete_tenant
    with open_backends(settings) as backends:
        count = delete_tenant(backends, name, wait)
    if as_json:
        output.print_json({"ok": True, "name": name, "repositories": count})
    else:
        owned = "1 repository" if count == 1 else f"{count:,} repositories"
        output.print_lines([printable(f"Deleted {name} and its {owned}.")])


@click.command(cls=Command, epilog=example("tenant revoke acme"))
@click.argument("name")
@_catalog_options
@options.as_json
def revoke(name: str, as_json: bool, **flags: Any) -> None:
    """Withdraw a tenant's keys at once. Its repositories stay."""
    with _catalog(**flags) as database:
        from pairofcleats.service.tenants import revoke_tenant

        revoke_tenant(database, name)
    if as_json:
        output.print_json({"ok": True, "name": name})
    else:
        output.print_lines([printable(f"Revoked the key of {name}.")])
