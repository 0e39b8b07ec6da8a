from contextlib import closing

import pytest
import sqlalchemy as sa

from pairofcleats.sync.content import save_texts
from pairofcleats.sync.database import Database
from pairofcleats.sync.keywords import Keywords
from pairofcleats.sync.schema import texts
from pairofcleats.sync.store import Store
from tests.support.servers import Servers
from tests.support.service import clean_environment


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
        left = [len(list(Keywords(connection, repo).ranked("parcel"))) for repo in (mine, theirs)]
        assert left == [1, 2]
        if database.is_postgres:
            plan = connection.exec_driver_sql(f"EXPLAIN {statement}", values).scalars()
            assert "Anti Join" in "\n".join(plan)
