from contextlib import closing

import pytest
import sqlalchemy as sa

from pairofcleats.cache.location import open_project
from pairofcleats.embed.embedder import configured_embedder
from pairofcleats.embed.query import Query
from pairofcleats.git.trees import CommitTree
from pairofcleats.sync.content import save_texts
from pairofcleats.sync.database import Database
from pairofcleats.sync.keywords import Keywords
from pairofcleats.sync.local import sync_tree
from pairofcleats.sync.schema import texts
from pairofcleats.sync.search import Scope, search
from pairofcleats.sync.store import Label, Store
from pairofcleats.versions.workspace import Workspace
from tests.support.servers import Servers
from tests.support.service import clean_environment
from tests.sync import CART


class Postgres(Servers):
    def __enter__(self):
        self._postgres()
        return self


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.servers)])
def database(request, tmp_path):
    location = tmp_path / "store.sqlite"
    if request.param == "postgres":
        location = request.getfixturevalue("postgres")
    with closing(Database(location)) as opened:
        opened.prepare()
        yield opened


@pytest.fixture
def postgres():
    with Postgres(clean_environment()) as servers:
        yield servers.environment["PAIROFCLEATS_DATABASE_URL"]


def test_only_orphans_are_dropped_and_without_a_subquery_for_each_row(database):
    with database.writing() as connection:
        stores = [Store.create(database, connection, scope) for scope in ("mine", "theirs")]
    for store in stores:
        save_texts(store, {"kept": ("a", "parcel"), "gone": ("b", "parcel")})
    mine, theirs = (store.repo for store in stores)
    sent = []
    with database.writing() as connection:
        connection.execute(texts.delete().where(texts.c.hash == "gone"))
        sa.event.listen(connection, "before_cursor_execute", lambda *call: sent.append(call[2:4]))
        Keywords(connection, mine).drop_orphans()
        statement, values = sent[0]
        left = [len(Keywords(connection, repo).ranked("parcel")) for repo in (mine, theirs)]
        assert left == [1, 2]
        if database.is_postgres:
            plan = connection.exec_driver_sql(f"EXPLAIN {statement}", values).scalars()
            assert "Anti Join" in "\n".join(plan)


def test_both_databases_rank_source_first(database, repo, cache):
    test = "def test_not_the_weight_of_a_parcel():\n    assert postage(parcel) != parcel.weight\n"
    repo.commit({"cart.py": CART, "tests/test_cart.py": test})
    with database.writing() as connection:
        store = Store.create(database, connection, "mine")
    embedder = configured_embedder()
    with closing(Workspace(open_project(None, cache))) as workspace:
        commit = workspace.repository.commit("HEAD")
        tree = CommitTree(workspace.repository, commit)
        sync_tree(store, workspace, tree, Label("v1", commit), embedder, print, None)
    with database.reading() as connection:
        hits = search(Scope(connection, store.repo, 1), Query("weight of a parcel", embedder), 2)
        counts = Keywords(connection, store.repo).counts(["parcels", "absent", "not"])
    assert [(hit.file, hit.snippet_lines) for hit in hits] == [
        ("cart.py", (3, 4)),
        ("tests/test_cart.py", (1, 2)),
    ]
    assert (counts["parcels"], counts["absent"], counts["not"] > 0) == (2, 0, True)


@pytest.mark.servers
@pytest.mark.parametrize(("paths", "limit"), [((), 10), (("last.py",), 10), ((), 400)])
def test_postgres_sends_only_the_matches_that_a_search_takes(
    postgres, repo, cache, monkeypatch, paths, limit
):
    many = "".join(
        f"def parcel_{n}(a):\n    return {'a.parcel + ' * (n % 7)}{n}\n" for n in range(400)
    )
    last = "def weigh_package(box, scale, tare):\n    return scale.read(box.parcel) - tare\n"
    repo.commit({"many.py": many, "last.py": last})
    embedder, sent = configured_embedder(), []

    def count_rows(connection, cursor, statement, *_):
        sent.extend([cursor.rowcount] * ("ts_rank" in statement))

    def hits(first_read):
        sent.clear()
        monkeypatch.setattr("pairofcleats.sync.keywords._FIRST_READ", first_read)
        with database.reading() as connection:
            sa.event.listen(connection, "after_cursor_execute", count_rows)
            return search(Scope(connection, store.repo, 1, paths), Query("parcel", embedder), limit)

    with closing(Database(postgres)) as database:
        database.prepare()
        with database.writing() as connection:
            store = Store.create(database, connection, "mine")
        with closing(Workspace(open_project(None, cache))) as workspace:
            commit = workspace.repository.commit("HEAD")
            tree = CommitTree(workspace.repository, commit)
            sync_tree(store, workspace, tree, Label("v1", commit), embedder, print, None)
        unbounded = hits(None)
        assert (len(unbounded), sent) == (1 if paths else limit, [401])
        assert hits(3) == hits(160) == unbounded
    if (paths, limit) == ((), 10):
        assert sent[0] == 160 and sum(sent[1:]) <= 75
