"""What a user of git types first: paths, single commits, listings, and git's variables."""

import os
import shutil
import sys
from pathlib import Path

import pytest

import pairofcleats
from pairofcleats.api.comparison import Request, open_comparison
from tests.support.cli import spawn
from tests.support.repos import Repo, brief

KEEP = "def keep():\n    return 1\n"
BOTH = KEEP + "\n\ndef drop():\n    return 2\n"


@pytest.fixture(autouse=True)
def history(repo):
    repo.commit({"tools.py": BOTH, "lib/more.py": "def more():\n    return 3\n"}, tag="v1.0")
    repo.commit({"tools.py": KEEP, "lib/more.py": "def more():\n    return 4\n"}, tag="v1.1")
    return repo


@pytest.fixture
def merged(history):
    history.git("switch", "--quiet", "--create", "topic", "v1.0")
    history.commit({"topic.py": "topic = 1\n"})
    history.git("switch", "--quiet", "main")
    history.git("merge", "--quiet", "--no-edit", "topic")
    return history


@pytest.fixture
def listed(cli):
    return lambda line: cli(*line.split(), "--name-only").text.split()


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("diff v1.0 tools.py", "tools.py"),
        ("diff v1.0 v1.1 lib", "lib/more.py"),
        ("diff v1.0..v1.1 lib tools.py", "lib/more.py tools.py"),
        ("diff v1.0 v1.1 ./lib lib/../tools.py", "lib/more.py tools.py"),
        ("diff v1.0 t*.py", "tools.py"),
        ("diff v1.0 :!lib", "tools.py"),
        ("diff v1.0 :/lib", "lib/more.py"),
        ("diff git:v1.0 lib", "lib/more.py"),
        ("diff --cached v1.0 lib", "lib/more.py"),
        ("diff tools.py", ""),
        ("diff lib tools.py", ""),
        ("diff v1.1^! lib", "lib/more.py"),
        ("show lib", "lib/more.py"),
        ("show v1.0 tools.py", "tools.py"),
    ],
)
def test_paths_need_no_dashes(listed, line, files):
    assert listed(line) == files.split()


def test_what_follows_two_revisions_of_a_url_is_a_path(history, listed):
    assert listed(f"diff --repo {history.path.as_uri()} v1.0 v1.1 lib") == ["lib/more.py"]


def test_a_parent_folder_is_no_range(listed, monkeypatch):
    monkeypatch.chdir("lib")
    assert listed("diff v1.0 ..") == ["lib/more.py", "tools.py"]
    assert listed("diff v1.0 ../tools.py") == ["tools.py"]


def test_check_and_impact_take_paths_without_dashes(cli):
    for command in ("check", "impact"):
        for path in ("lib", "tools.py"):
            assert cli(command, "v1.0", path) == cli(command, "v1.0", "--", path)
        assert cli(command, "v1.0", "lib").text != cli(command, "v1.0").out


def test_a_jobs_base_is_never_taken_for_a_folder(cli):
    assert "lib" in cli("check", "--ci", "lib").failure(2)


def test_impact_takes_a_symbol_before_a_path(history, cli):
    history.write({"keep/notes.txt": "x", "lib/more.py": "def more():\n    return 5\n"})
    assert cli("impact", "keep").text == cli("impact", "./tools.py:keep").text
    assert "more" in cli("impact", "lib").text


def test_a_branch_wins_over_a_folder_and_says_so(history, cli):
    history.git("branch", "lib", "v1.0")
    result = cli("diff", "lib", "--name-only")
    assert result.text.split() == ["lib/more.py", "tools.py"]
    assert "both a revision and a path" in result.err
    assert cli("diff", "--name-only", "lib", "--").err == ""


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("diff HEAD^!", "topic.py"),
        ("diff HEAD^-", "topic.py"),
        ("diff HEAD^-1", "topic.py"),
        ("diff HEAD^-2", "lib/more.py tools.py"),
        ("diff topic^!", "topic.py"),
        ("diff v1.0^!", "lib/more.py tools.py"),
        ("show", "topic.py"),
        ("show HEAD^-2", "lib/more.py tools.py"),
        ("show v1.0", "lib/more.py tools.py"),
    ],
)
def test_one_commit(merged, listed, line, files):
    assert listed(line) == files.split()


def test_one_commit_is_the_diff_from_its_parent(cli):
    assert cli("show", "--compact").text == cli("diff", "v1.0", "v1.1", "--compact").text
    assert pairofcleats.diff("v1.1^!").id == pairofcleats.diff("v1.0", "v1.1").id
    assert "added drop" in brief(cli("show", "v1.0", "--compact").events)
    assert cli("check", "v1.0^!").status == 0


def test_the_edge_of_a_shallow_clone_is_no_root_commit(history, cli, tmp_path):
    history.git("clone", "--quiet", "--depth=1", history.path.as_uri(), tmp_path / "clone")
    assert "--unshallow" in cli("show", "--repo", tmp_path / "clone").failure(2)


def test_show_says_which_commit_it_is(history, cli):
    history.git("commit", "--quiet", "--amend", "--message", "Drop \x1b[2Jit\n\nBecause.")
    short = history.git("rev-parse", "--short", "HEAD")
    assert cli("show").text.startswith(f"{short} Drop \\x1b[2Jit\ntest, 1970-01-01\n\n")


@pytest.mark.parametrize(
    ("asked", "names"),
    [
        ({}, ("HEAD", "work tree")),
        ({"old": "v1.0", "staged": True}, ("v1.0", "staged")),
        ({"old": "v1.0..main"}, ("v1.0", "main")),
        ({"old": "v1.0..."}, ("merge base of v1.0", "HEAD")),
        ({"old": "v1.1^!"}, ("v1.1^", "v1.1")),
        ({"old": "v1.0^!"}, ("empty tree", "v1.0")),
        ({"old": "lib", "new": ".", "no_index": True}, ("lib", ".")),
    ],
)
def test_the_sides_keep_their_names(asked, names):
    with open_comparison(Request(**asked), None) as comparison:
        assert comparison.names == names


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("diff mian", 'Did you mean "main"?'),
        ("diff master...", 'Did you mean "main"?'),
        ("diff head~1", 'Did you mean "HEAD~1"?'),
        ("diff 1.0", 'Did you mean "v1.0"?'),
        ("diff fetched", 'Did you mean "origin/fetched"?'),
        ("diff HEAD~9", "no such ancestor"),
        ("diff HEAD^-2", "no parent 2"),
        ("diff v1.0 tool.py", 'the path "tools.py"'),
        ("diff v1.0 gone.py", "after `--`"),
        ("diff v1.0 more.py", "after `--`"),
        ("diff v1.0 ../nowhere", "no file or folder"),
        ("diff v1.0 v1.1 nowhere", "no file or folder"),
        ("diff v1.0:tools.py", "`v1.0 -- tools.py`"),
        ("diff lib v1.0", "Put revisions first"),
        ("diff v1.0 v1.1 main", "one revision too many"),
        ("diff v1.0 v1.1 lib -- lib", "Put paths after `--`"),
        ("diff v1.0 v1.1^!", "two sides"),
        ("diff diff_8ee1", "index diff show diff_8ee1"),
        ("show v1.0..v1.1", "use `diff v1.0..v1.1`"),
        ("show v1.0 v1.1", "takes one commit"),
        ("show worktree", "not a commit"),
        ("diff --stat --name-only", "Leave one out"),
        ("diff --stat --compact", "--stat is text"),
        ("diff -z", "needs --name-only"),
        ("diff --stats", "--stat"),
        ("impact nothing_like_it", "no symbol"),
        ("impact mian", 'Did you mean "main"?'),
        ("dif", "`pairofcleats diff`?"),
        ("chekc", "`pairofcleats check`?"),
        ("index biuld", "`pairofcleats index build`?"),
        ("snapshot", "`pairofcleats index snapshot`?"),
        ("zzz", 'no command "zzz". See'),
    ],
)
def test_hints_name_the_cause_and_advise_no_fetch(history, cli, line, hint):
    history.git("remote", "add", "origin", history.path)
    history.git("update-ref", "refs/remotes/origin/fetched", "HEAD")
    message = cli(*line.split()).failure(2)
    assert hint in message
    assert "git fetch" not in message
    assert "--no-" not in message


@pytest.mark.parametrize("name", ["v1.2", "origin/main", "0123abcd"])
def test_a_fetch_is_advised_only_if_there_is_a_remote(history, cli, name):
    assert "git fetch" not in cli("diff", name).failure(2)
    history.git("remote", "add", "origin", history.path)
    assert "git fetch" in cli("diff", name).failure(2)


@pytest.mark.parametrize("flags", ["--name-only", "--name-status", "--name-status -z"])
def test_names_are_listed_as_git_lists_them(history, cli, flags):
    history.git("mv", "lib/more.py", "a.py")
    history.write({"tools.py": None, "README.md": "# Hello\n", "z.txt": "z\n"})
    history.git("add", "--all")
    words = ("diff", "--cached", *flags.split())
    assert cli(*words).text.removesuffix("\n") == history.git(*words)


def test_stat_counts_symbols_and_marks_what_was_not_compared(history, cli):
    assert cli("diff", "--stat").text == ""
    history.write({"bad.py": "def (:\n"})
    result = cli("diff", "v1.0", "--stat")
    bad, *rest, total = result.text.splitlines()
    assert bad.startswith(" A bad.py      |")
    assert bad.endswith("!")
    assert rest == [" M lib/more.py | 1 ~", " M tools.py    | 1 -"]
    assert total.endswith("removed (-), 1 symbol modified (~), 1 file not fully compared (!)")
    assert "could not be parsed" in result.err


def test_stat_goes_before_a_patch(cli):
    stat, patch = (cli("diff", "v1.0", flag).text for flag in ("--stat", "--patch"))
    assert cli("diff", "v1.0", "--stat", "--patch").text == f"{stat}\n{patch}"


def test_quiet_answers_by_its_exit_code(cli):
    assert [vars(cli("diff", "--quiet", old)) for old in ("v1.0", "v1.1")] == [
        {"status": status, "out": "", "err": ""} for status in (1, 0)
    ]


@pytest.mark.parametrize(
    ("line", "variable", "is_coloured"),
    [
        ("diff --color v1.0", "NO_COLOR", True),
        ("diff v1.0 --color=always", "", True),
        ("diff --color never v1.0", "FORCE_COLOR", False),
        ("diff --no-color v1.0", "FORCE_COLOR", False),
        ("diff --color=auto v1.0", "", False),
        ("show --color", "", True),
    ],
)
def test_colour(cli, monkeypatch, line, variable, is_coloured):
    monkeypatch.setenv(variable or "UNRELATED", "1")
    assert ("\x1b[" in cli(*line.split()).text) == is_coloured


@pytest.mark.parametrize("flag", ["--patch", "--compact", "--stat", "--format=markdown"])
def test_output_to_a_file(cli, tmp_path, flag):
    result = cli("diff", "v1.0", flag, "--exit-code", "-o", tmp_path / "out")
    assert (result.status, result.out) == (1, "")
    assert (tmp_path / "out").read_text("utf-8") == cli("diff", "v1.0", flag).text


def test_a_failure_leaves_the_output_file_alone(cli):
    cli("diff", "nope", "-o", "tools.py").failure(2)
    assert Path("tools.py").read_text() == KEEP
    assert "Cannot write" in cli("diff", "-o", "no/folder").failure(3)


@pytest.fixture
def apart(history, tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_DIR", str(shutil.move(".git", tmp_path / "apart.git")))
    monkeypatch.setenv("GIT_WORK_TREE", str(history.path))


@pytest.mark.usefixtures("apart")
def test_git_dir_and_work_tree(listed, cli, monkeypatch, tmp_path):
    assert "removed drop" in brief(cli("diff", "v1.0", "--compact").events)
    monkeypatch.chdir("lib")
    assert listed("diff v1.0 more.py") == ["lib/more.py"]
    monkeypatch.setenv("GIT_DIR", "../../apart.git")
    monkeypatch.setenv("GIT_WORK_TREE", "..")
    assert listed("diff --cached v1.0") == ["lib/more.py", "tools.py"]
    monkeypatch.chdir(Repo(tmp_path / "other").path)
    monkeypatch.setenv("GIT_DIR", "../apart.git")
    monkeypatch.setenv("GIT_WORK_TREE", "../cwd")
    assert listed("diff v1.0 :/lib") == ["lib/more.py"]


@pytest.mark.usefixtures("apart")
def test_git_dir_alone(history, listed, monkeypatch):
    monkeypatch.delenv("GIT_WORK_TREE")
    assert listed("diff v1.0") == ["lib/more.py", "tools.py"]
    history.git("config", "core.worktree", history.path)
    monkeypatch.chdir("lib")
    assert listed("diff") == []


def test_git_dir_alone_does_not_make_a_subfolder_the_top(history, listed, monkeypatch):
    monkeypatch.setenv("GIT_DIR", str(history.path / ".git"))
    monkeypatch.chdir("lib")
    assert listed("diff") == []


def test_repo_wins_over_git_dir(listed, monkeypatch, tmp_path):
    other = Repo(tmp_path / "other")
    other.commit({"other.py": KEEP})
    monkeypatch.setenv("GIT_DIR", str(other.path / ".git"))
    assert listed("show") == ["other.py"]
    assert listed("show --repo .") == ["lib/more.py", "tools.py"]


def test_a_git_dir_that_is_none(cli, monkeypatch):
    monkeypatch.setenv("GIT_DIR", "nowhere")
    assert "GIT_DIR=nowhere" in cli("diff").failure(2)


def test_the_hook_of_a_bare_repository(history, tmp_path):
    bare = tmp_path / "bare.git"
    history.git("clone", "--quiet", "--bare", ".", bare)
    command = f"{sys.executable} -m pairofcleats diff --name-only $old $new"
    (bare / "hooks/pre-receive").write_text(f"#!/bin/sh\nread old new ref\n{command} >../seen\n")
    (bare / "hooks/pre-receive").chmod(0o755)
    history.commit({"pushed.py": KEEP})
    history.git("push", "--quiet", bare, "main")
    assert (tmp_path / "seen").read_text() == "pushed.py\n"


def offered(line):
    words = {"COMP_WORDS": f"pairofcleats {line}", "COMP_CWORD": str(line.count(" ") + 1)}
    result = spawn(env=os.environ | words | {"_PAIROFCLEATS_COMPLETE": "bash_complete"})
    return result.text.replace("plain,", "").split()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("diff v", "v1.0 v1.1"),
        ("check v1.0 m", "main"),
        ("impact v1.0...m", "v1.0...main"),
        ("show H", "HEAD"),
        ("diff v1.0 to", "file,to"),
        ("diff v1.0 v1.1 v", "file,v"),
        ("diff --repo nowhere v", "file,v"),
    ],
)
def test_completion_of_revisions(line, words):
    assert offered(line) == words.split()


def test_completion_of_diff_ids():
    id = pairofcleats.diff("v1.0", "v1.1").id
    assert offered("index diff show d") == offered("index diff explain --diff di") == [id]


def test_help_has_the_common_options_first_and_a_legend(cli):
    text = cli("diff", "--help").text
    order = ["--staged, --cached", "  --stat ", "More options:", "--wait-ms", "> moved"]
    assert sorted(order, key=text.index) == order
