"""Two files or folders, named by hand or by `git difftool`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.cli import COMMAND
from tests.support.repos import Repo, brief
from tests.support.schemas import validate

OLD = "def count(rows):\n    return len(rows)\n"
NEW = "def count(rows):\n    return len(rows) + 1\n"
FILES = {"one/tally.py": OLD, "two/tally.py": NEW, "one/same.md": "# A\n", "two/same.md": "# A\n"}


@pytest.fixture
def plain():
    for name, text in FILES.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)


@pytest.fixture
def changes(cli):
    return lambda *args: brief(cli("diff", "--compact", *args).events, "file", "chunk")


@pytest.mark.usefixtures("plain")
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("one two", ["modified count: body", "modified tally.py"]),
        ("one/ two/ -- tally.py", ["modified count: body", "modified tally.py"]),
        ("-- one two", ["modified count: body", "modified tally.py"]),
        ("--no-index -- one two", ["modified count: body", "modified tally.py"]),
        ("one/tally.py two/tally.py", ["modified count: body", "modified two/tally.py"]),
        ("one/tally.py two", ["modified count: body", "modified two/tally.py"]),
        ("/dev/null two/tally.py", ["added (module)", "added count", "added two/tally.py"]),
        ("one/tally.py /dev/null", ["removed (module)", "removed count", "removed one/tally.py"]),
        ("one two -- same.md", []),
        ("one one", []),
    ],
)
def test_outside_a_repository(changes, line, expected):
    assert changes(*line.split()) == expected


@pytest.mark.usefixtures("plain")
@pytest.mark.parametrize("flag", ["--patch", "--format=html", "--format=markdown", "--impact"])
@pytest.mark.parametrize("pair", [("one", "two"), ("one/tally.py", "two/tally.py")])
def test_every_report_works(cli, pair, flag):
    assert "count" in cli("diff", *pair, flag).text


@pytest.mark.usefixtures("plain")
def test_the_diff_is_valid_and_not_stored_and_its_id_follows_the_content(cli):
    there, back = (cli("diff", *pair, "--json").json for pair in (("one", "two"), ("two", "one")))
    assert there["persisted"] is False
    assert there["diffId"] != back["diffId"]
    for event in cli("diff", "one", "two", "--compact").events:
        validate("diff_event", event)


@pytest.mark.usefixtures("plain")
def test_check_judges_two_folders(cli):
    for side in ("one", "two"):
        Path(side, "main.py").write_text("from tally import count\n\ncount([])\n")
    assert cli("check", "one", "two").status == 0
    Path("two/tally.py").write_text("")
    result = cli("check", "one", "two")
    assert (result.status, "main.py" in result.out) == (1, True)


@pytest.mark.usefixtures("plain")
def test_the_name_with_a_language_stands_for_both(changes):
    os.rename("two/tally.py", "tally.new")
    assert "modified count: body" in changes("one/tally.py", "tally.new")


@pytest.mark.usefixtures("plain")
def test_links_are_not_followed_in_a_folder_and_git_is_left_out(changes):
    Repo(Path("two").absolute())
    os.symlink(Path("one/tally.py").absolute(), "two/link.py")
    os.symlink(".", "two/loop")
    os.mkfifo("two/pipe")
    expected = ["added link.py", "added loop", "modified count: body", "modified tally.py"]
    assert changes("one", "two") == expected


@pytest.mark.usefixtures("plain")
def test_a_pipe():
    words = [*COMMAND, "diff", "/dev/stdin", "two/tally.py", "--patch"]
    assert "-    return len(rows)\n" in subprocess.check_output(words, input=OLD, text=True)


@pytest.mark.usefixtures("plain")
@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("one three", 'no file or folder "three"'),
        ("--no-index one", "two files or folders"),
        ("one two --modes records", "no records index"),
    ],
)
def test_what_cannot_be_compared(cli, line, problem):
    result = cli("diff", *line.split())
    assert (result.status > 1, problem in result.err) == (True, True)


def test_two_folders_of_a_repository_by_their_parent(repo, cli, monkeypatch):
    repo.commit(FILES)
    monkeypatch.chdir("one")
    result = cli("diff", "../one", "../two", "--compact")
    assert brief(result.events) == ["modified count: body"]
    assert "compared with each other" in result.err


def test_tracked_files_are_paths_if_they_changed_or_a_script_asks(repo, cli, changes):
    repo.commit(FILES | {"other/else.py": OLD})
    assert cli("diff", "one", "two", "--quiet").status == 0
    assert cli("diff", "one", "two", "--quiet", "--no-index").status == 1
    assert changes("one", "other") == changes("--", "one", "two") == []
    repo.write({"one/same.md": None})
    assert cli("diff", "one", "two", "--name-status").text == "D\tone/same.md\n"


def test_untracked_and_outside_files_are_compared(repo, changes, tmp_path):
    repo.commit({"pairofcleats.toml": 'exclude = ["*.py"]', "kept.py": OLD})
    repo.write({"a.py": OLD, "b.py": NEW, "../far.py": NEW})
    assert changes("a.py", "b.py") == ["modified b.py", "modified count: body"]
    assert changes("kept.py", tmp_path / "far.py") == ["modified count: body", "modified far.py"]


@pytest.fixture
def difftool(repo):
    repo.commit({"lib/tally.py": OLD, "gone.py": "def gone():\n    pass\n"})
    (repo.path / "lib/tally.py").chmod(0o755)
    repo.commit()
    repo.write({"lib/tally.py": NEW, "gone.py": None, "lib/new.py": "class New:\n    size = 1\n"})
    repo.git("add", "lib/new.py")
    command = f"{sys.executable} -m pairofcleats diff --compact"
    repo.git("config", "difftool.cleats.cmd", f'BASE="$BASE" {command} "$LOCAL" "$REMOTE"')

    def run(*args):
        words = [command if each == "COMMAND" else each for each in args]
        events = list(map(json.loads, repo.git("difftool", "--no-prompt", *words).splitlines()))
        return brief(events, "file", "chunk")

    return run


@pytest.mark.parametrize("is_committed", [False, True], ids=["work tree", "commits"])
@pytest.mark.parametrize("how", ["-x COMMAND", "--tool=cleats", "--tool=cleats --dir-diff"])
def test_git_difftool_gives_what_diff_gives(repo, difftool, changes, how, is_committed):
    revisions = [repo.git("rev-parse", "HEAD"), *([repo.commit()] if is_committed else [])]
    expected = changes(*revisions)
    assert {"modified count: body", "added New", "removed gone"} <= set(expected)
    assert difftool(*how.split(), *revisions) == expected
