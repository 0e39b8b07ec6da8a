"""A database that is not fit for the catalog, or is another program's, is refused untouched."""

import sqlite3
from contextlib import closing

import pytest

from tests.support.postgres import URL, Postgres
from tests.support.service import clean_environment


class SqliteDatabase:
    def __init__(self, path):
        self._path = path
        path.parent.mkdir()

    def run(self, statement):
        with closing(sqlite3.connect(self._path)) as connection:
            connection.executescript(statement)

    def contents(self):
        with closing(sqlite3.connect(self._path)) as connection:
            return list(connection.iterdump())


@pytest.fixture(scope="module")
def postgres():
    with Postgres(clean_environment()) as server:
        yield server


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.servers)])
def database(request, tmp_path, monkeypatch):
    if request.param == "sqlite":
        return SqliteDatabase(tmp_path / "data/catalog.sqlite")
    database = request.getfixturevalue("postgres").new_database()
    monkeypatch.setenv(URL, database.url)
    return database


@pytest.fixture
def add_tenant(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PAIROFCLEATS_DATA_DIR", str(tmp_path / "data"))
    return lambda name="acme": cli("tenant", "add", name)


@pytest.mark.parametrize(
    ("names", "theirs"),
    [
        ("files", "CREATE TABLE files (id int, name text); INSERT INTO files VALUES (1, 'a')"),
        ("keywords", "CREATE TABLE keywords (id bigint, repo bigint, words text)"),
        ("jobs", "CREATE TABLE jobs (id int, title text); INSERT INTO jobs VALUES (1, 'cook')"),
        ("tenants", "CREATE TABLE tenants (id text, name text, key_hash text, created_at text)"),
        ("projects", "CREATE VIEW projects AS SELECT 1 AS id"),
        ("meta", "CREATE TABLE meta (key text, value text)"),
        ("meta", "CREATE TABLE meta (schema_version int); INSERT INTO meta VALUES (1)"),
        ("meta", "CREATE TABLE meta (schema_version int); INSERT INTO meta VALUES (42)"),
        ("meta, repos", "CREATE TABLE meta (schema_version int); CREATE TABLE repos (id int)"),
        ("meta, repos", "CREATE TABLE meta (schema_version point); CREATE TABLE repos (id int)"),
        (
            "repos",
            "CREATE TABLE meta (schema_version int); INSERT INTO meta VALUES (1);"
            "CREATE TABLE repos (id int, url text)",
        ),
    ],
)
def test_anothers_tables_of_the_same_names_are_refused(database, add_tenant, names, theirs):
    database.run(theirs)
    before = database.contents()
    assert f"did not make, under names that it needs: {names}." in add_tenant().failure(2)
    assert database.contents() == before


def test_anothers_table_in_the_midst_of_ours_is_refused(database, add_tenant):
    assert add_tenant().status == 0
    database.run("DROP TABLE runners; CREATE TABLE runners (id int, seen_at text)")
    before = database.contents()
    assert "names that it needs: runners." in add_tenant("second").failure(2)
    assert database.contents() == before


def test_tables_of_other_names_are_no_obstacle(database, add_tenant):
    database.run("CREATE TABLE invoices (id int)")
    assert [add_tenant(name).status for name in ("first", "second")] == [0, 0]


@pytest.mark.servers
def test_a_schema_of_its_own_is_enough(postgres, add_tenant, monkeypatch):
    database = postgres.new_database()
    database.run("CREATE TABLE jobs (title text); CREATE SCHEMA cleats")
    monkeypatch.setenv(URL, f"{database.url}?options=-csearch_path%3Dcleats")
    assert [add_tenant(name).status for name in ("first", "second")] == [0, 0]
    assert database.run("SELECT count(*) FROM cleats.tenants") == [(2,)]


@pytest.mark.servers
@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_another_encoding_than_utf8_is_refused(postgres, add_tenant, monkeypatch, encoding):
    database = postgres.new_database(encoding)
    monkeypatch.setenv(URL, database.url)
    assert f"has the encoding {encoding}, and source code needs UTF8" in add_tenant().failure(2)
    assert database.contents() == []
