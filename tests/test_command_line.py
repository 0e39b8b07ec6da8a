"""What holds for every command: examples in `--help`, completion, and a base install's errors."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import click
import pytest

from pairofcleats.cli.commands import root
from tests.support.cli import spawn


def commands(command=root, path=()):
    yield path
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), (*path, name))


def parse(words):
    """Goes as far as running the command would, short of its body."""
    command, context = root, None
    while isinstance(command, click.Group):
        context = click.Context(command, context)
        if words[0].startswith("-"):
            words = ["compute", *words]
        _, command, words = command.resolve_command(context, words)
    command.make_context(command.name, words, context).close()


@pytest.mark.parametrize("path", list(commands()), ids=" ".join)
def test_help_has_examples_that_parse(cli, path):
    text = cli(*path, "--help").text
    assert cli(*path, "-h").text == text
    lines = text.partition("Examples:\n")[2].splitlines()
    examples = [shlex.split(line.partition(" | ")[0]) for line in lines]
    assert examples
    for words in examples:
        assert words[0] == "pairofcleats"
        parse(words[1:])
    assert any(tuple(words[1 : len(path) + 1]) == path for words in examples)


def test_help_says_how_to_turn_off_what_is_on(cli):
    text = cli("diff", "--help").text
    assert "--[no-]persist " in text
    assert " --stat " in text


def test_a_diff_of_the_work_tree_shows_no_id(cli, repo):
    repo.commit({"a.py": "a = 1"})
    assert cli("diff").text.splitlines()[0].endswith(" -> work tree")


@pytest.fixture
def complete(cli, monkeypatch):
    def run(shell, line):
        words = f"pairofcleats {line}".split(" ")
        monkeypatch.setenv("_PAIROFCLEATS_COMPLETE", f"{shell}_complete")
        monkeypatch.setenv("COMP_WORDS", " ".join(words))
        monkeypatch.setenv("COMP_CWORD", words[-1] if shell == "fish" else str(len(words) - 1))
        return cli().text

    return run


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("se", "plain,search plain,serve"),
        ("index snapshot f", "plain,freeze"),
        ("index diff --fr", "plain,--from"),
        ("index diff --from latest --t", "plain,--to"),
        ("diff --no-pe", "plain,--no-persist"),
        ("diff --patch=maybe --imp", "plain,--impact"),
        ("check --format s", "plain,sarif"),
        ("check --baseline a", "file,a"),
        ("diff v", "file,v"),
        ("diff -- s", "file,s"),
        ("diff v1 v2 -- s", "file,s"),
    ],
)
def test_completions(complete, line, expected):
    assert complete("bash", line).split() == expected.split()


@pytest.mark.parametrize("shell", ["zsh", "fish"])
def test_completion_in_other_shells(cli, complete, monkeypatch, shell):
    assert "history" in complete(shell, "hi")
    monkeypatch.setenv("_PAIROFCLEATS_COMPLETE", f"{shell}_source")
    assert f"_PAIROFCLEATS_COMPLETE={shell}_complete" in cli().text


def test_completion_in_a_real_bash():
    script = """
        eval "$(_PAIROFCLEATS_COMPLETE=bash_source pairofcleats)"
        COMP_WORDS=(pairofcleats index b) COMP_CWORD=2
        _pairofcleats_completion pairofcleats
        echo "${COMPREPLY[@]}"
    """
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    out = subprocess.check_output(["bash", "-c", script], env=os.environ | {"PATH": path})
    assert out == b"build\n"


def test_the_installed_command_runs_exit_handlers_and_keeps_its_status():
    script = (
        "import atexit, os; atexit.register(os.write, 1, b'last'); "
        "from pairofcleats.cli.main import script; script()"
    )
    result = spawn("--no-such-flag", command=(sys.executable, "-c", script))
    assert (result.status, result.out, "--no-such-flag" in result.err) == (2, "last", True)


def test_completion_for_an_unknown_shell(cli, monkeypatch):
    monkeypatch.setenv("_PAIROFCLEATS_COMPLETE", "csh_source")
    assert "bash_source" in cli().failure(2)


@pytest.mark.parametrize("args", [["sync"], ["search", "x"], ["history", "x"]], ids=" ".join)
def test_without_an_extra_every_name_loads_and_a_command_says_what_to_install(args):
    script = (
        "import sys; sys.modules.update(sqlalchemy=None, numpy=None); from pairofcleats import *; "
        "from pairofcleats.cli.main import main; main()"
    )
    result = spawn(*args, command=(sys.executable, "-c", script))
    assert "Install pairofcleats[search]" in result.failure(3)
