"""The catalog of each release opens whole, on SQLite and on Postgres."""

import tarfile
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from pairofcleats.service.tables import metadata
from pairofcleats.sync.keywords import create_shared_table
from tests.service import SHOP, stores
from tests.support import FIXTURES
from tests.support.service import Client, Service, clean_environment

ARCHIVES = sorted((FIXTURES / "formats").glob("*.tar.xz"))


def copy_to_postgres(source, url):
    """The archive's own tables and rows. SQLite's keyword tables have no counterpart there."""
    old = sa.MetaData()
    old.reflect(source, only=lambda name, _: not name.startswith("keywords"))
    engine = sa.create_engine(
        url.replace("postgresql:", "postgresql+psycopg:"), poolclass=sa.NullPool
    )
    with engine.begin() as target:
        for table in old.tables.values():
            for column in table.c:
                column.type = column.type.as_generic()
                if isinstance(column.type, sa.Boolean) and column.server_default:
                    column.server_default = sa.DefaultClause(sa.false())  # SQLite spells it 0.
            table.create(target)
            if rows := source.execute(table.select()).mappings().all():
                target.execute(table.insert(), rows)
            if table.autoincrement_column is not None:
                sequence = f"pg_get_serial_sequence('{table.name}', 'id')"
                target.exec_driver_sql(f"SELECT setval({sequence}, max(id)) FROM {table.name}")
        create_shared_table(target)


@pytest.fixture(params=ARCHIVES, ids=lambda path: path.name)
def service(request, servers, git_host, tmp_path):
    """It has not started, and its catalog is as the release left it."""
    with tarfile.open(request.param) as archive:
        archive.extractall(tmp_path / "home", filter="data")
    old = Service(tmp_path / "home", clean_environment(), git_host)
    if servers:
        url = servers.new_database()
        with stores.connected(old) as source:
            copy_to_postgres(source, url)
        old = Service(old.home, clean_environment() | {"PAIROFCLEATS_DATABASE_URL": url}, git_host)
    yield old
    old.stop()


def test_nothing_is_lost_and_all_that_is_new_works(service, request):
    before = {
        table: stores.query(service, f"SELECT * FROM {table}")
        for table in ("tenants", "projects", "jobs")
    }
    with ThreadPoolExecutor() as pool:
        assert [run.status for run in pool.map(service.tenant, ["list"] * 2)] == [0, 0]
    with stores.connected(service) as connection:
        inspector = sa.inspect(connection)
        for name, table in metadata.tables.items():
            assert [c["name"] for c in inspector.get_columns(name)] == table.c.keys()
            assert {i["name"] for i in inspector.get_indexes(name)} >= {
                i.name for i in table.indexes
            }
    for table, rows in before.items():
        after = stores.query(service, f"SELECT * FROM {table}")
        assert [row[: len(rows[0])] for row in after] == list(map(tuple, rows))

    # The first release did not record its stores. Later ones did, at the place where they ran.
    cause = "Start `serve` once" if "0.4.0" in request.node.name else "would miss: --object-store"
    assert cause in service.tenant("delete", "acme", "--yes").out

    client = Client(service.start(), service.tenant("rotate", "acme").json["apiKey"])
    [repo] = client.get("/repos")["repos"]
    assert [job["commit"] for job in client.get("/jobs")["jobs"]] == repo["commits"][::-1]
    assert client.events(repo, **{"from": repo["commits"][0]})
    assert client.call("POST", f"/repos/{repo['repoId']}/webhook").status == 201
    assert client.names(client.index(service.new_repo(SHOP)), "search", q="postage")
    assert service.tenant("delete", "acme", "--yes").json["repositories"] == 2
    assert stores.object_keys(service, "") == []


@pytest.mark.parametrize("service", ARCHIVES[:1], indirect=True, ids=lambda path: path.name)
@pytest.mark.parametrize("was_named", [False, True])
def test_a_branch_that_a_request_named_stays_pinned(service, was_named):
    if was_named:
        stores.query(service, "UPDATE projects SET scope = 'made with a branch' RETURNING id")
    service.tenant("list")
    assert stores.query(service, "SELECT is_pinned FROM projects") == [(was_named,)]


def test_the_catalog_of_a_later_release_is_refused(service):
    service.tenant("list")
    stores.query(service, "UPDATE service_meta SET version = 99 RETURNING version")
    refused = service.tenant("list")
    assert (refused.status, "has format version 99" in refused.out + refused.err) == (3, True)
