import itertools
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from textwrap import indent

import filelock
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import rule, run_state_machine_as_test

import pairofcleats
from tests.support import tree
from tests.support.cli import spawn
from tests.support.histories import edited_tree
from tests.sync import CART, POSTAGE, SHELF, TOTAL, count, rows

EDITS = {
    "a shifted line": ({"cart.py": "\n\n\n".join(["", TOTAL, POSTAGE, SHELF]).encode()}, 0),
    "a moved function": ({"cart.py": TOTAL + SHELF, "post.py": POSTAGE}, 0),
    "a function that became a method": ({"cart.py": TOTAL + SHELF + indent(POSTAGE, "    ")}, 0),
    "a renamed file": ({"cart.py": None, "basket.py": CART}, 0),
    "other line ends": ({"cart.py": CART.replace("\n", "\r\n").encode("utf-16")}, 0),
    "a removed class": ({"cart.py": TOTAL + POSTAGE}, 0),
    "a removed file": ({"cart.py": None}, 0),
    "an emptied file": ({"cart.py": ""}, 0),
    "an edited method": ({"cart.py": CART.replace("pop", "get")}, 1),
    "an added file": ({"go.mod": "module shop\nrequire x v1\n"}, 1),
}


@pytest.mark.parametrize("name", EDITS)
def test_only_new_text_is_embedded_and_rows_equal_a_fresh_sync(
    synced, sync, cli, cache, tmp_path, name
):
    edit, embedded = EDITS[name]
    first = rows(cache)
    synced.write(edit)
    assert sync()["embedded"] == embedded
    cli("sync", "--cache-dir", tmp_path / "fresh")
    assert rows(cache) == rows(tmp_path / "fresh") != first
    assert rows(cache, 1) == first
    assert sync("v1")["embedded"] == 0
    assert rows(cache) == first


def test_the_counts(repo, sync):
    names = (
        "filesAdded",
        "filesChanged",
        "filesRemoved",
        "chunksOpened",
        "chunksClosed",
        "embedded",
        "reused",
    )
    repo.commit({"cart.py": CART, "old.py": ""})
    assert sync()["filesAdded"] == 2
    repo.write({"cart.py": CART.replace("pop", "get"), "old.py": None, "new.py": TOTAL})
    result = sync()
    assert [result[name] for name in names] == [1, 1, 1, 3, 2, 1, 3]
    assert (sync()["version"], sync()["chunksOpened"]) == (2, 0)
    assert sync("--force")["embedded"] == 4


def test_an_edit_that_keeps_size_and_mtime_is_seen(synced, sync):
    before = os.stat("cart.py")
    synced.write({"cart.py": CART.replace("pop", "get")})
    os.utime("cart.py", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert sync()["filesChanged"] == 1


def test_a_file_that_stops_parsing_keeps_its_last_good_rows(synced, run, found, cache):
    good = rows(cache)["chunks"]
    for broken in ("def total(:\n", "class (\n"):
        synced.write({"cart.py": broken})
        assert "cart.py does not parse" in run("sync").err
        assert rows(cache)["chunks"] == good
    synced.write({"cart.py": POSTAGE})
    assert "cart.py:total" not in found("total")


def test_tags_in_order_and_a_second_tag_costs_nothing(synced, sync):
    synced.commit({"cart.py": TOTAL}, tag="v9")
    synced.commit({"cart.py": POSTAGE + "x = 1"}, tag="v10")
    synced.commit(tag="v11")
    steps = sync("--tags", "v*")["syncs"]
    assert [(s["ref"], s["version"], s["embedded"]) for s in steps] == [
        ("v9", 2, 0),
        ("v10", 3, 1),
        ("v11", 3, 0),
    ]
    assert [(s["ref"], s["version"]) for s in sync("--tags", "v*")["syncs"]] == [("v11", 3)]


def test_keep_drops_old_versions_and_orphaned_vectors(synced, sync, run, cache):
    synced.commit({"cart.py": TOTAL})
    active = sync("--keep", 1), rows(cache)
    assert active[0]["versionsDropped"] == 1
    assert [count(cache, table) for table in ("versions", "vectors", "texts", "keywords_1")] == [
        1
    ] * 4
    assert count(cache, "chunks") == len(active[1]["chunks"])
    assert "not among the synced" in run("search", "x", "--as-of", "v1").failure(2)
    assert run("history", "total", "--json").json["history"][0]["change"] == "present"


def test_a_dry_run_writes_nothing(repo, sync, cache):
    repo.commit({"cart.py": CART})
    plan = sync("--dry-run")
    assert not (cache / "sync.sqlite").exists()
    assert sync()["syncs"] == plan["syncs"]
    repo.write({"cart.py": CART.replace("pop", "get")})
    stored = tree(cache)["sync.sqlite"]
    plan = sync("--dry-run", "--keep", 1)
    assert tree(cache)["sync.sqlite"] == stored
    assert sync("--keep", 1)["syncs"] == plan["syncs"]


def test_other_settings_parse_again_but_embed_nothing(synced, sync):
    synced.write({".pairofcleats.json": '{"exclude": ["*.png", "*.json"]}'})
    result = sync()
    assert (result["filesRemoved"], result["chunksOpened"], result["embedded"]) == (1, 0, 0)


@pytest.mark.parametrize(
    ("args", "named"),
    [
        (["latest"], "no text"),
        (["--keep", 0], "--keep"),
        (["nope"], "nope"),
        (["v1", "--tags", "v*"], "--tags"),
    ],
)
def test_bad_requests(synced, run, args, named):
    assert named in run("sync", *args).failure(2)


def test_a_store_that_is_damaged_or_newer(synced, run, cache):
    with closing(sqlite3.connect(cache / "sync.sqlite")) as database, database:
        database.execute("UPDATE meta SET schema_version = 2")
    assert "Upgrade" in run("sync").failure(3)
    (cache / "sync.sqlite").write_bytes(b"nonsense" * 999)
    assert "Delete it" in run("search", "x").failure(3)


def test_without_the_extra_it_says_what_to_install():
    start = "import sys; sys.modules['sqlalchemy'] = None; from pairofcleats.cli.main import main; main()"
    assert "pairofcleats[search]" in spawn("sync", command=(sys.executable, "-c", start)).failure(3)


KILLER = """
import os, sys, sqlalchemy
left = int(sys.argv.pop(1))
def step(*args):
    global left
    if (left := left - 1) == 0:
        os._exit(137)
@sqlalchemy.event.listens_for(sqlalchemy.Engine, "after_cursor_execute")
def wrote(connection, cursor, statement, *rest):
    if statement.startswith(("INSERT", "UPDATE", "DELETE")):
        step()
from pairofcleats.cli.main import main
main()
"""


def test_a_kill_after_any_write_leaves_the_previous_version_whole(
    synced, sync, found, cache, tmp_path
):
    before = rows(cache)
    synced.write({"cart.py": TOTAL.replace("sum", "max"), "go.mod": "module m"})
    pristine = shutil.copytree(cache, tmp_path / "pristine")
    sync()
    after = rows(cache)
    for step in itertools.count(1):
        shutil.rmtree(cache)
        shutil.copytree(pristine, cache)
        if (
            spawn(step, "sync", "--cache-dir", cache, command=(sys.executable, "-c", KILLER)).status
            == 0
        ):
            break
        assert rows(cache) == before
        assert found("postage", "--no-sync")[0] == "cart.py:postage"
        sync()
        assert rows(cache) == after
    assert step > 10


def test_a_search_during_a_sync_sees_one_version(synced, run, found, cache):
    synced.write({"cart.py": TOTAL})
    with (
        filelock.FileLock(cache / "locks/sync.guard"),
        closing(sqlite3.connect(cache / "sync.sqlite")) as writer,
    ):
        writer.execute("UPDATE chunks SET valid_to = 1")
        assert "Another sync" in run("sync", "--wait-ms", 0).failure(3)
        assert found("postage", "--wait-ms", 0)[0] == "cart.py:postage"


def test_any_history_leaves_every_version_as_it_was(tmp_path):
    paths = st.sampled_from(["a.py", "b.py", "c/a.py", "d.md"])
    pieces = st.sampled_from([TOTAL, POSTAGE, SHELF, "\n", "from b import total\n", "# Note\n"])
    numbers = itertools.count()

    class History(edited_tree(tmp_path, paths, most_steps_back=4)):
        def __init__(self):
            super().__init__()
            self.versions = {}

        @rule(path=paths, parts=st.lists(pieces, max_size=4))
        def write(self, path, parts):
            self.go_to(self.states[-1] | {path: "".join(parts).encode()})

        @rule(from_commit=st.booleans())
        def sync(self, from_commit):
            ref, fresh = (
                self.repo.commit() if from_commit else None,
                self.home / f"fresh{next(numbers)}",
            )
            [result] = pairofcleats.sync_store(
                ref, repo=self.repo.path, cache_dir=self.home / "kept"
            )
            pairofcleats.sync_store(ref, repo=self.repo.path, cache_dir=fresh)
            self.versions.setdefault(result.version, rows(fresh))
            assert {
                number: rows(self.home / "kept", number) for number in self.versions
            } == self.versions

    run_state_machine_as_test(History, settings=settings(max_examples=8, stateful_step_count=16))
