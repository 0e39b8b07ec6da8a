"""How `log` is asked, and what it prints."""

import os
import pty
import subprocess

import pytest

import pairofcleats
from tests.support.cli import COMMAND


@pytest.fixture(autouse=True)
def history(commit):
    commit("Add it", {"a.py": "def rate(n):\n    return 1\n"})
    commit("Raise \x1b[2Jit", {"a.py": "import os\n\n\ndef rate(n, m):\n    return 2\n"})


def test_text_has_the_commit_the_change_and_the_patch(repo, cli):
    assert cli("log", "rate", "-p", "-n1").text.splitlines() == [
        f"{repo.git('rev-parse', 'HEAD')[:10]} Raise \\x1b[2Jit  (test, 1970-01-01)",
        "    ~ rate  signature, body  a.py:4",
        "        was def rate(n)",
        "        now def rate(n, m)",
        "        @@ -1,2 +4,2 @@",
        "        -def rate(n):",
        "        -    return 1",
        "        +def rate(n, m):",
        "        +    return 2",
        "",
    ]
    assert "\x1b[33m" in cli("log", "rate", "--color=always").text


def test_an_empty_range_says_so(cli):
    assert cli("log", "rate", "HEAD..HEAD").text == "No commit in HEAD..HEAD changed it.\n"


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["nothing"], 'There is no symbol "nothing"'),
        (["b.py:rate"], 'There is no symbol "rate" in b.py'),
        (["rate(a, b, c)"], "those parameters"),
        (["a.py:1"], "No symbol holds line 1 of a.py"),
        ([""], "is not a symbol"),
        (["rate", "v9"], 'There is no commit "v9"'),
        (["rate", "worktree"], "git revisions only"),
        (["rate", "-n", "-1"], "--max-count is -1"),
    ],
)
def test_bad_requests_name_their_cause(cli, args, message):
    assert message in cli("log", *args).failure(2)


def test_a_missing_object_is_an_error_and_not_an_end(repo, cli):
    blob = repo.git("rev-parse", "HEAD~:a.py")
    (repo.path / ".git/objects" / blob[:2] / blob[2:]).unlink()
    assert f"lacks the object {blob}" in cli("log", "rate").failure(3)


def test_python_gets_the_same_records(repo):
    newest, oldest = pairofcleats.symbol_log("rate", patch=True)
    assert newest.commit == repo.git("rev-parse", "HEAD")
    assert newest.before == pairofcleats.Origin(
        file="a.py", name="rate", signature="def rate(n)", line=1
    )
    assert (oldest.kind, oldest.patch[1]) == ("added", "+def rate(n):")


@pytest.mark.parametrize("pager", ["cat >paged", "A=1 cat >paged"])
def test_a_terminal_gets_the_pager(repo, pager):
    ours, theirs = pty.openpty()
    environment = os.environ | {"GIT_PAGER": pager, "TERM": "xterm"}
    subprocess.run(
        [*COMMAND, "log", "rate"], stdout=theirs, env=environment, check=True, timeout=60
    )
    os.close(ours)
    os.close(theirs)
    assert "\x1b[32madded" in (repo.path / "paged").read_text()
