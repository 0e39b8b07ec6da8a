"""The pager, on a real terminal."""

import os
import subprocess
from contextlib import suppress

import pytest

from tests.support.cli import COMMAND, spawn

pty = pytest.importorskip("pty")


@pytest.fixture(autouse=True)
def changed_file(repo, monkeypatch):
    for name in ("PAGER", "LESS"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm")
    repo.commit({"a.py": "def first():\n    pass\n"})
    repo.write({"a.py": "def first():\n    return 1\n"})


def on_terminal(line, **variables):
    """The exit code, and what the terminal was sent."""
    ours, theirs = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with subprocess.Popen([*COMMAND, *line.split()], env=os.environ | variables, **streams) as run:
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while more := os.read(ours, 4096):
                shown += more
    os.close(ours)
    return run.returncode, shown.decode()


def marking(mark):
    return f"sed s/^/{mark}:/"


def test_it_is_chosen_as_git_chooses_it(repo):
    assert "plain:" in on_terminal("diff", PAGER=marking("plain"))[1]
    repo.git("config", "core.pager", marking("setting"))
    assert "setting:" in on_terminal("diff", PAGER=marking("plain"))[1]
    assert "own:" in on_terminal("show --stat", GIT_PAGER=marking("own"))[1]


def test_it_gets_colour_and_the_options_of_less(tmp_path):
    pager = f"echo $LESS; cat >{tmp_path}/paged"
    assert "FRX" in on_terminal("diff", GIT_PAGER=pager)[1]
    assert "\x1b[" in (tmp_path / "paged").read_text("utf-8")
    assert "mine" in on_terminal("diff --no-color", GIT_PAGER=pager, LESS="mine")[1]
    assert (tmp_path / "paged").read_text("utf-8") == spawn("diff").text


@pytest.mark.parametrize(
    "line", ["diff --no-pager", "--no-pager diff", "-P diff", "diff --compact"]
)
def test_no_pager(line):
    shown = on_terminal(line, GIT_PAGER=marking("paged"))[1]
    assert ("first" in shown, "paged:" in shown) == (True, False)


def test_no_pager_for_a_pipe():
    assert "paged:" not in spawn("diff", env=os.environ | {"GIT_PAGER": marking("paged")}).text


@pytest.mark.parametrize("pager", ["", "no-such-pager", "absent"])
def test_nothing_is_lost_without_a_pager(pager):
    status, shown = on_terminal("diff", GIT_PAGER=pager)
    assert (status, "first" in shown) == (0, True)


@pytest.mark.parametrize("pager", ["true", "exit 7", "kill -INT $PPID"])
def test_the_exit_code_is_not_the_pagers(repo, pager):
    # More than a pipe holds, so that the pager has been started when it acts.
    repo.write({"a.py": "def first():\n" + "    print('a line of some length')\n" * 4000})
    pager = f"read line; {pager}"
    assert on_terminal("diff --patch --exit-code", GIT_PAGER=pager)[0] == 1
    assert on_terminal("diff --patch", GIT_PAGER=pager)[0] == 0


def test_warnings_come_after_it(repo):
    repo.write({"bad.py": "def (:\n"})
    shown = on_terminal("diff", GIT_PAGER="cat >/dev/null; echo closed")[1]
    assert shown.index("closed") < shown.index("could not be parsed")
