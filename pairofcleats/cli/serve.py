"""`serve` and `tenant`. The extra's packages load only once a command runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from pairofcleats.cli import options, output
from pairofcleats.cli.parsing import Command, example
from pairofcleats.errors import extra
from pairofcleats.report.terminal import printable, table
from pairofcleats.service.settings import load_service_settings

if TYPE_CHECKING:
    from pairofcleats.sync.database import Database


def _catalog_options(command: options.F) -> options.F:
    for decorate in (
        click.option(
            "--database", "database_url", metavar="URL", help="Postgres. Default: SQLite."
        ),
        click.option(
            "--data-dir",
            type=options.PATH,
            metavar="DIR",
            help="Default: service/ in the cache root.",
        ),
        click.option(
            "--settings",
            "file",
            type=options.PATH,
            metavar="FILE",
            help="The service's settings, as JSON.",
        ),
    ):
        command = decorate(command)
    return command


@contextmanager
def _catalog(**flags: Any) -> Iterator["Database"]:
    with extra("service"):
        from pairofcleats.service.tables import open_catalog
    with open_catalog(load_service_settings(**flags)) as database:
        yield database


@click.command(cls=Command, epilog=example("serve --port 8080 --allow https://git.example.com/"))
@click.option(
    "--host", default="127.0.0.1", metavar="HOST", help="Where to listen. Default: 127.0.0.1."
)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8080, metavar="N", help="Default: 8080."
)
@_catalog_options
@click.option(
    "--allow",
    "allowed_urls",
    multiple=True,
    metavar="URL",
    help="Allow only repositories under this.",
)
@click.option("--object-store", "object_store_url", metavar="URL", help="A folder, or s3://BUCKET.")
@click.option("--milvus", "milvus_url", metavar="URL", help="Mirror the vectors there.")
@click.option("--neo4j", "neo4j_url", metavar="URL", help="Mirror the graph there.")
@click.option(
    "--dask", "dask_url", metavar="URL", help="A Dask scheduler. Default: a local cluster."
)
def serve(host: str, port: int, **flags: Any) -> None:
    """Run the indexing service. Its routes are described at /openapi.json."""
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
        rows = [(t.name, t.created_at, "revoked" if t.revoked else "active") for t in tenants]
        output.print_lines(table(("NAME", "CREATED", "KEY"), rows) if rows else ["No tenants."])


@click.command(cls=Command, epilog=example("tenant revoke acme"))
@click.argument("name")
@_catalog_options
@options.as_json
def revoke(name: str, as_json: bool, **flags: Any) -> None:
    """Withdraw a tenant's key at once. Its repositories stay."""
    with _catalog(**flags) as database:
        from pairofcleats.service.tenants import revoke_tenant

        revoke_tenant(database, name)
    if as_json:
        output.print_json({"ok": True, "name": name})
    else:
        output.print_lines([printable(f"Revoked the key of {name}.")])
