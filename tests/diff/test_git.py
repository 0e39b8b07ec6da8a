import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from tests.support import tree
from tests.support.cli import spawn
from tests.support.repos import Repo, brief
from tests.support.schemas import validate_registry

ONE, TWO, THREE = (f"def f():\n    return {n}\n" for n in (1, 2, 3))


@pytest.fixture
def files(cli):
    return lambda *args: brief(cli("diff", "--compact", *args).events, "file")


@pytest.fixture
def history(repo):
    repo.commit({"src/a.py": ONE, "b.py": ONE}, tag="v1")
    repo.commit({"src/a.py": TWO}, tag="v2")
    return repo


def test_sides_are_named_as_in_git(history, files):
    history.git("checkout", "--quiet", "-b", "topic", "v1")
    history.commit({"b.py": TWO})
    history.write({"staged.txt": "s"})
    history.git("add", "staged.txt")
    history.write({"new.txt": "n", ".git/info/exclude": "*.log", "x.log": "", "b.py": None})
    both = ["modified b.py", "modified src/a.py"]
    assert files("main", "topic") == files("main..topic") == files("main..") == both
    assert files("main...topic") == files("main...") == ["modified b.py"]
    assert (
        files()
        == files("HEAD", "worktree")
        == ["added new.txt", "added staged.txt", "removed b.py"]
    )
    assert files("--staged") == files("git:HEAD", "staged") == ["added staged.txt"]
    assert files("--staged", "v1") == ["added staged.txt", "modified b.py"]
    assert files("main", "topic", "--", "src") == ["modified src/a.py"]


def test_the_repository_is_never_written_to(history, files):
    history.write({"b.py": TWO, "new.py": ONE})
    os.utime("src/a.py", (1, 1))
    before = tree(history.path)
    assert (len(files()), len(files("--staged")), len(files("v1", "v2"))) == (2, 0, 1)
    assert tree(history.path) == before


def test_only_diffs_of_commits_are_stored_and_their_id_is_the_same_anywhere(history, cli, tmp_path):
    cache = tmp_path / "cache"
    for args in ([], ["--staged"], ["v1"]):
        assert cli("diff", *args, "--json", "--cache-dir", cache).json["persisted"] is False
    summary = cli("diff", "v1", "v2", "--json", "--cache-dir", cache).json
    assert summary["to"]["ref"] == f"git:{history.git('rev-parse', 'v2')}"
    assert validate_registry(cache) == [summary["diffId"]]
    history.git("clone", "--quiet", "--bare", ".", tmp_path / "bare.git")
    assert cli("diff", "HEAD~", "main", "--json", "--repo", tmp_path / "bare.git").json == summary
    assert "no work tree" in cli("diff", "--repo", tmp_path / "bare.git").failure(2)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_awkward_paths(repo, files):
    names = ["a b.py", "é.py", "q\"'\\.py", "new\nline.py", "-dash.py", "t\tab.py", "caf\udce9.py"]
    shown = sorted(name.replace("\udce9", "\\xe9") for name in names)
    repo.commit()
    repo.write({name: f"x = {number}" for number, name in enumerate(names)})
    assert files() == [f"added {name}" for name in shown]
    repo.commit()
    assert files() == []
    assert files("HEAD~", "HEAD") == [f"added {name}" for name in shown]
    assert files("HEAD~", "HEAD", "--", "-dash.py") == ["added -dash.py"]


def test_links_are_never_followed(history, cli, files, tmp_path):
    (tmp_path / "a.py").write_text("def secret(): ...")
    Path("absolute.py").symlink_to(tmp_path / "a.py")
    Path("dangling.py").symlink_to("nowhere")
    shutil.rmtree("src")
    Path("src").symlink_to(tmp_path)
    expected = ["added absolute.py", "added dangling.py", "added src", "removed src/a.py"]
    assert files() == expected
    assert "secret" not in cli("diff", "--patch").text
    history.commit()
    assert files("HEAD~", "HEAD") == expected


def test_a_submodule_bump(repo, cli, files):
    inner = Repo(repo.path / "lib.py")
    inner.commit({"a.py": ONE})
    repo.git("update-index", "--add", "--cacheinfo", f"160000,{inner.commit()},lib.py")
    repo.commit()
    assert files() == []
    bumped = inner.commit({"a.py": TWO})
    [event] = cli("diff", "--compact").events
    assert (event["kind"], event["after"]["hash"]) == ("file.modified", bumped)
    repo.commit()
    assert cli("diff", "HEAD~", "HEAD", "--compact").events == [event]


def test_a_sparse_checkout(history, files):
    history.git("sparse-checkout", "set", "--sparse-index", "other")
    assert not Path("src").exists()
    assert files() == files("--staged") == []
    assert files("v1") == ["modified src/a.py"]


def test_autocrlf(history, cli, files):
    history.git("config", "core.autocrlf", "true")
    history.write({"b.py": None})
    history.git("checkout", "--quiet", "b.py")
    assert b"\r\n" in Path("b.py").read_bytes()
    assert files() == []
    history.write({"b.py": TWO.replace("\n", "\r\n").encode()})
    events = cli("diff", "--compact").events
    history.commit()
    assert cli("diff", "HEAD~", "HEAD", "--compact", "--cache-dir", "../other").events == events


def test_a_linked_work_tree(history, files, tmp_path, monkeypatch):
    history.git("worktree", "add", "--quiet", tmp_path / "linked", "v1")
    monkeypatch.chdir(tmp_path / "linked")
    assert files() == []
    assert files("v2") == ["modified src/a.py"]


def test_no_commit_yet(repo, files):
    assert files() == []
    repo.write({"a.py": ONE, "b.py": TWO, "c.py": THREE})
    repo.git("add", "a.py")
    repo.git("add", "--intent-to-add", "b.py")
    assert files() == ["added a.py", "added b.py", "added c.py"]
    assert files("--staged") == ["added a.py"]


def test_a_sha256_repository(cli, tmp_path):
    repo = Repo(tmp_path / "repo", "--object-format=sha256")
    repo.commit({"a.py": ONE, "b.py": ONE})
    repo.write({"a.py": TWO})
    assert brief(cli("diff", "--compact", "--repo", repo).events) == ["modified f: body"]


def test_a_merge_conflict(history, cli, files):
    history.git("checkout", "--quiet", "-b", "topic", "v1")
    history.commit({"src/a.py": THREE})
    history.git("read-tree", "-m", "v1", "topic", "main")
    assert "src/a.py has merge conflicts" in cli("diff", "--staged").failure(2)
    assert files() == []


@pytest.mark.parametrize("revisions", ["HEAD~", "v1..HEAD", "origin/old...HEAD"])
def test_a_shallow_clone_says_how_to_fetch(history, cli, tmp_path, revisions):
    history.git("checkout", "--quiet", "-b", "old", "v1")
    history.commit({"b.py": THREE})
    history.git("checkout", "--quiet", "main")
    clone = tmp_path / "shallow"
    history.git(
        "clone", "-q", "--depth=1", "--no-single-branch", "--no-tags", history.path.as_uri(), clone
    )
    assert "git fetch --unshallow" in cli("diff", revisions, "--repo", clone).failure(2)


@pytest.mark.parametrize(
    "args",
    [
        ["git:--output=x"],
        ["v1..--output=x"],
        ["nope"],
        ["v1:b.py"],
        ["^v1"],
        ["v1..v2", "v1"],
    ],
)
def test_bad_revisions_are_refused(history, cli, args):
    assert cli("diff", *args).failure(2)
    assert not Path("x").exists()


def test_outside_a_repository(cli):
    assert "not in a git repository" in cli("diff").failure(2)


def test_a_subfolder_or_a_hook_changes_nothing(history, cli, monkeypatch, tmp_path):
    history.write({"b.py": TWO})
    expected = cli("diff", "v1", "--compact").text
    assert cli("diff", "v1", "--compact", "--repo", "src").text == expected
    monkeypatch.chdir("src")
    assert cli("diff", "v1", "--compact").text == expected
    assert brief(cli("diff", "v1", "--compact", "--", "a.py").events, "file") == [
        "modified src/a.py"
    ]
    other = Repo(tmp_path / "other")
    for git_dir in (".git", other.path / ".git"):
        hook = {"GIT_DIR": git_dir, "GIT_INDEX_FILE": f"{git_dir}/index", "GIT_WORK_TREE": "."}
        assert spawn("diff", "v1", "--compact", env=os.environ | hook).text == expected


def test_a_hook_sees_what_commit_all_stages(history, tmp_path):
    hook = history.path / ".git/hooks/pre-commit"
    hook.write_text(f"#!/bin/sh\n{sys.executable} -m pairofcleats diff --staged --compact >../seen")
    hook.chmod(0o755)
    history.write({"b.py": TWO})
    history.git("commit", "--quiet", "--all", "--message", "m")
    assert json.loads((tmp_path / "seen").read_text().splitlines()[0])["file"] == "b.py"


def test_an_edit_that_keeps_size_and_mtime_is_seen(history, files, monkeypatch):
    monkeypatch.setattr("pairofcleats.git.worktree._SETTLED_NS", 0)
    os.utime("b.py", (1, 1))
    history.git("update-index", "--refresh")
    assert files() == []
    history.write({"b.py": THREE})
    os.utime("b.py", (1, 1))
    assert files() == ["modified b.py"]


def test_exclude_in_the_settings(history, files):
    history.commit({".pairofcleats.json": '{"exclude": ["src", "**/*.snap"]}'})
    history.write({"a.snap": "x"})
    assert files("v1") == ["added .pairofcleats.json"]


def test_a_cache_inside_the_work_tree_is_no_change(history, files):
    assert files("v1", "v2", "--cache-dir", "cache") == files("v1", "--cache-dir", "cache")
