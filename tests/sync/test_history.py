"""`history` follows git's ancestry, whatever the order of the syncs was."""

import shutil
import sqlite3
import subprocess
import tarfile
from contextlib import closing
from itertools import permutations

import pytest

import pairofcleats
from tests.support import FIXTURES
from tests.sync import POSTAGE, SHELF, TOTAL

EDITED = POSTAGE.replace("carrier", "courier")
RENAMED = EDITED.replace("postage", "shipping")


@pytest.fixture
def story(run, sync):
    """Syncs the revisions in turn, and gives the symbol's entries."""

    def tell(symbol, *revisions):
        for revision in revisions:
            sync(revision)
        entries = run("history", symbol, "--json").json["history"]
        return [" ".join([e["ref"], e["change"], *e["changes"]]) for e in entries]

    return tell


@pytest.fixture
def tagged(repo):
    repo.commit({"cart.py": TOTAL}, "v1")
    repo.commit({"cart.py": TOTAL + POSTAGE}, "v2")
    return repo


@pytest.fixture
def forked(tagged):
    tagged.git("switch", "--quiet", "--create", "side", "v1")
    tagged.commit({"shelf.py": SHELF}, "w2")
    return tagged


@pytest.mark.parametrize("order", [*permutations(["v2", "v3", "v4"])], ids=" ".join)
def test_renames_and_moves_are_followed_in_any_order_of_syncs(tagged, story, order):
    tagged.commit({"cart.py": TOTAL + POSTAGE.replace("postage", "shipping")}, "v3")
    tagged.commit({"cart.py": TOTAL, "post.py": RENAMED}, "v4")
    expected = ["v2 added", "v3 renamed", "v4 moved body"]
    assert story("postage", *order, "v1", order[0]) == story("post.py:shipping") == expected


def test_a_work_tree_that_was_synced_before_the_tags_comes_after_them(tagged, story):
    tagged.write({"cart.py": TOTAL + EDITED})
    assert story("postage", "worktree", "v1", "v2") == ["v2 added", "worktree changed body"]


def test_a_clean_work_tree_is_its_commit(tagged, story):
    assert story("postage", "worktree", "v1") == ["worktree added"]
    tagged.commit({"cart.py": TOTAL}, "v3")
    assert story("postage", "v3") == ["worktree added", "v3 removed"]
    assert story("postage", "v2") == ["v2 added", "v3 removed"]


def test_an_old_work_tree_removes_nothing_and_loses_nothing_to_a_tag(tagged, story):
    tagged.git("checkout", "--quiet", "v1")
    tagged.write({"shelf.py": SHELF})
    assert story("postage", "v1", "v2", "worktree") == ["v2 added"]
    assert story("Shelf") == ["worktree added"]


def test_the_reflog_places_a_work_tree_whose_commit_was_not_noted(tagged, story, cache):
    tagged.git("switch", "--quiet", "--detach", GIT_COMMITTER_DATE="@1700000000 +0000")
    tagged.write({"cart.py": TOTAL + EDITED})
    story("postage", "worktree", "v2", "v1")
    with closing(sqlite3.connect(cache / "sync.sqlite")) as database, database:
        database.execute("UPDATE labels SET ref = 'worktree' WHERE ref LIKE 'worktree@%'")
    assert story("postage") == ["v2 added", "worktree changed body"]


def test_a_branch_is_compared_with_where_it_began_and_a_merge_repeats_nothing(forked, story):
    assert story("postage", "v2", "w2", "v1") == ["v2 added"]
    forked.git("merge", "--quiet", "--no-edit", "v2")
    assert story("postage", "HEAD") == ["v2 added"]
    assert story("Shelf") == ["w2 added"]


def test_a_merge_does_not_remove_again(tagged, story):
    tagged.commit({"cart.py": TOTAL}, "v3")
    tagged.git("switch", "--quiet", "--create", "side", "v2")
    tagged.commit({"shelf.py": SHELF}, "w3")
    tagged.git("merge", "--quiet", "--no-edit", "v3")
    assert story("postage", "HEAD", "w3", "v3", "v2") == ["v2 added", "v3 removed"]


def test_branches_with_no_synced_ancestor_claim_no_removal(forked, story, run):
    assert story("postage", "w2", "v2") == ["v2 added", "w2 absent"]
    assert story("Shelf") == ["w2 present"]
    assert "against v2 (not an ancestor)" in run("history", "Shelf").text


def test_a_commit_that_git_lost_is_said_to_have_no_known_place(forked, story, run, cache):
    story("postage", "v1", "v2", "w2")
    forked.git("switch", "--quiet", "main")
    forked.git("branch", "-D", "side")
    forked.git("tag", "-d", "w2")
    forked.git("reflog", "expire", "--expire=all", "--all")
    forked.git("gc", "--quiet", "--prune=now")
    result = run("history", "postage")
    assert "where in the history to put w2" in result.err
    assert "against v2 (order unknown)" in result.out
    with pytest.warns(UserWarning, match="w2"):
        entries = pairofcleats.symbol_history("postage", cache_dir=cache)
    assert [(e.change, e.order) for e in entries] == [("added", "ancestry"), ("absent", "unknown")]


def test_without_a_repository_the_order_is_unknown(tagged, story, run):
    story("postage", "v2", "v1")
    shutil.rmtree(".git")
    result = run("history", "postage")
    assert "no git repository" in result.err
    assert "absent" in result.out
    assert "removed" not in result.out


def test_a_syntax_error_neither_removes_nor_borrows_from_a_later_version(tagged, story, run):
    tagged.commit({"cart.py": TOTAL + "postage((( parcel\n"}, "v3")
    tagged.commit({"cart.py": TOTAL + EDITED}, "v4")
    run("sync", "v4"), run("sync", "v3"), run("sync", "v2")
    result = run("history", "postage")
    assert [line.split()[1:3] for line in result.out.splitlines()[1:]] == [
        ["v2", "added"],
        ["v4", "changed"],
    ]
    assert "cart.py does not parse in v3" in result.err


def test_a_file_that_is_excluded_later_was_not_removed(tagged, story):
    story("postage", "v1", "v2")
    tagged.commit({"pairofcleats.toml": 'exclude = ["cart.py"]'}, "v3")
    assert story("postage", "v3") == ["v2 added"]


def test_a_shallow_clone_says_how_to_learn_the_order(tagged, cli, tmp_path):
    clone = tmp_path / "clone"
    tagged.git("clone", "--quiet", "--depth=1", tagged.path.as_uri(), clone)
    tagged.git("-C", clone, "fetch", "--quiet", "--depth=1", "origin", "tag", "v1")
    for tag in ("v2", "v1"):
        assert cli("sync", tag, "--repo", clone).status == 0
    result = cli("history", "postage", "--repo", clone)
    assert "--unshallow" in result.err
    assert "order unknown" in result.out


def test_the_first_releases_store_takes_an_older_tag_again(cli, tmp_path):
    with tarfile.open(FIXTURES / "formats/0.4.0.tar.xz") as archive:
        archive.extractall(tmp_path / "home", filter="data")
    subprocess.run([FIXTURES / "shop-repo", "shop"], check=True)
    where = ("--repo", "shop", "--cache-dir", tmp_path / "home/cache")
    before = cli("history", "describe", "--json", *where).json["history"]
    assert [(entry["ref"], entry["change"]) for entry in before] == [
        ("v1", "added"),
        ("v2", "moved"),
    ]
    assert cli("sync", "v1", *where).status == 0
    assert cli("history", "describe", "--json", *where).json["history"] == before


def test_overloads_have_histories_of_their_own(repo, sync, run):
    number = "  int put(int n) { return count + n; }\n"
    text = "  int put(String s) { return names.indexOf(s); }\n"
    edited = text.replace("indexOf", "lastIndexOf")
    repo.commit({"A.java": f"class A {{\n{number}{text}}}\n"}, "v1")
    repo.commit({"A.java": f"class A {{\n{number}{edited}}}\n"}, "v2")
    repo.commit({"A.java": f"class A {{\n{edited}}}\n"}, "v3")
    for tag in ("v3", "v1", "v2"):
        sync(tag)
    entries = run("history", "put", "--json").json["history"]
    assert [(e["track"], e["ref"], e["change"], e["line"]) for e in entries] == [
        (1, "v1", "added", 2),
        (1, "v3", "removed", 2),
        (2, "v1", "added", 3),
        (2, "v2", "changed", 3),
    ]
    assert "body; int put(String s)" in run("history", "put").text
