"""The work of a job on Postgres follows the repository's size, whatever the planner knows.

Work is counted in rows read, as the server reports them.
"""

from contextlib import closing, contextmanager

import numpy as np
import psycopg
import pytest

from pairofcleats.cache.location import open_project
from pairofcleats.git.trees import CommitTree
from pairofcleats.sync.database import Database
from pairofcleats.sync.local import sync_tree
from pairofcleats.sync.store import Label, Store
from pairofcleats.versions.workspace import Workspace
from tests.support.postgres import Postgres
from tests.support.service import clean_environment

pytestmark = pytest.mark.servers

FUNCTIONS_A_FILE = 20


class Constant:
    def __init__(self, model):
        self.model = model

    def embed_patiently(self, texts):
        yield np.ones((len(texts), 2), np.float32), False


class Catalog:
    """Each step has sessions of its own, so that what it read can be counted."""

    def __init__(self, server, repo):
        self.server, self.repo, self._ids = server, repo, {}

    @contextmanager
    def store(self, name):
        with closing(Database(self.server.url)) as database:
            if name not in self._ids:
                database.prepare()
                with database.writing() as connection:
                    self._ids[name] = Store.create(database, connection, name).repo
            yield Store(database, self._ids[name], name)

    def sync(self, name, files, model="a"):
        commit = self.repo.commit(files)
        project = open_project(self.repo.path, None, whole_repo=True)
        with closing(Workspace(project)) as workspace, self.store(name) as store:
            tree, label = CommitTree(workspace.repository, commit), Label("main", commit)
            sync_tree(store, workspace, tree, label, Constant(model), pytest.fail, None)

    def keep(self, name, count):
        with self.store(name) as store, store.database.writing() as connection:
            return store.keep(connection, count)

    def rows_read(self, step, *args):
        before = self.server.rows_read()
        step(*args)
        return self.server.rows_read() - before

    def expected_rows(self, table, name):
        query = f"SELECT FROM {table} WHERE repo = {self._ids[name]}"
        [([plan],)] = self.server.run(f"EXPLAIN (FORMAT JSON) {query}")
        return plan["Plan"]["Plan Rows"]

    def counts(self, name):
        return [
            self.server.run(f"SELECT count(*) FROM {table} WHERE repo = {self._ids[name]}")[0][0]
            for table in ("texts", "vectors", "keywords")
        ]


@pytest.fixture(scope="module")
def postgres():
    with Postgres(clean_environment()) as server:
        server.stop_autovacuum()
        yield server


@pytest.fixture
def catalog(postgres, repo):
    return Catalog(postgres.new_database(), repo)


def source(functions):
    return {
        f"m{file}.py": "".join(
            f"def f{file}_{n}(a):\n    return g(a)\n" for n in range(FUNCTIONS_A_FILE)
        )
        for file in range(functions // FUNCTIONS_A_FILE)
    }


def test_keep_reads_next_to_nothing_when_no_version_goes(catalog):
    catalog.sync("shop", source(800))
    assert catalog.rows_read(catalog.keep, "shop", 10) < 20


@pytest.mark.parametrize("statistics", ["none", "of another repository", "fresh"])
def test_keep_reads_each_row_a_few_times_when_a_version_goes(catalog, statistics):
    catalog.sync("other", source(20))
    if statistics == "of another repository":
        catalog.server.run("ANALYZE")
    catalog.sync("shop", source(800))
    catalog.sync("shop", {"m0.py": None})
    if statistics == "fresh":
        catalog.server.run("ANALYZE")
    assert catalog.rows_read(catalog.keep, "shop", 1) < 15 * 800
    assert (catalog.counts("shop"), catalog.counts("other")) == ([780] * 3, [20] * 3)


def test_keep_drops_the_vectors_of_a_model_that_no_version_has(catalog):
    catalog.sync("shop", source(20), model="b")
    for model in "ac":
        catalog.sync("shop", {}, model=model)
    catalog.sync("shop", {"new.py": "def new(): ...\n"}, model="d")
    assert catalog.keep("shop", 2) == 0
    assert catalog.server.run("SELECT DISTINCT model FROM vectors ORDER BY 1") == [("c",), ("d",)]


def test_a_first_job_does_not_read_the_repository_for_each_batch_of_keys(catalog):
    catalog.sync("other", source(800))
    catalog.server.run("ANALYZE")
    # At its usual costs the planner prefers to scan up to 100,000 rows, which no quick test has.
    catalog.server.url += "?options=-ccpu_tuple_cost%3D100"
    assert catalog.rows_read(catalog.sync, "shop", source(8000)) < 5 * 8000


def test_the_planner_knows_a_new_repository_when_its_first_job_ends(catalog):
    catalog.sync("other", source(800))
    catalog.server.run("ANALYZE")
    catalog.sync("shop", source(2000))
    for table in ("chunks", "edges", "texts", "vectors", "keywords"):
        assert catalog.expected_rows(table, "shop") >= 2000 / 4, table


def test_a_store_that_was_never_analyzed_is_when_it_is_opened(catalog):
    catalog.sync("shop", source(20))
    catalog.server.run(
        "INSERT INTO texts (repo, hash, text) SELECT 1, n, n FROM generate_series(1, 5000) n"
    )
    with closing(Database(catalog.server.url)) as database:
        database.prepare()
    assert catalog.expected_rows("texts", "shop") == 5020


def test_a_job_succeeds_while_an_operator_keeps_analyze_out(catalog):
    catalog.sync("other", source(20))
    with psycopg.connect(catalog.server.url) as operator:
        operator.execute("LOCK TABLE texts IN SHARE UPDATE EXCLUSIVE MODE")
        catalog.sync("shop", source(1000))
    assert catalog.counts("shop") == [1000] * 3


def test_a_repeated_statement_is_planned_for_the_repository_that_it_names(catalog):
    with catalog.store("shop") as store, store.database.writing() as connection:
        for _ in range(20):
            store.versions(connection)
        assert connection.exec_driver_sql("SELECT name FROM pg_prepared_statements").all() == []
