"""The arguments by which `diff` and `check` name what they compare."""

import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from pairofcleats.api.comparison import Request
from pairofcleats.cache.location import locate
from pairofcleats.cli import options
from pairofcleats.cli.completion import complete_revisions
from pairofcleats.cli.parsing import has_dashes
from pairofcleats.cli.words import Sorted, Words
from pairofcleats.errors import InvalidRequest
from pairofcleats.pathspec import Pattern

staged = options.switch("staged", "Use the staging area as the newer version.", also=["--cached"])

comparison_options = options.together(
    options.colour,
    options.location,
    options.modes("The files to compare: code, prose (documents). Default: code,prose."),
    options.count(
        "max-changed-files", "List only files, not symbols, if more than N were modified."
    ),
    options.count("max-chunks-per-file", "Skip the symbols of a file that has more than N."),
    options.count("max-events", "Keep only the first N changes."),
    options.switch("allow-mismatch", "Compare indexes that were built with different settings."),
    options.switch(
        "persist", "Store the diff in the cache, for reuse. Default: true.", default=None
    ),
    options.wait,
)


def sides(command: Callable[..., None]) -> Callable[..., None]:
    """The command gets `old`, `new` and `paths` sorted out, with or without a `--` among them."""

    @wraps(command)
    def with_sides(**arguments: Any) -> None:
        command(**arguments | _sorted(arguments)._asdict())

    return options.together(
        click.argument("old", metavar="[A", required=False, shell_complete=complete_revisions),
        click.argument("new", metavar="[B]]", required=False, shell_complete=complete_revisions),
        staged,
        click.option("--no-index", is_flag=True, help="A and B are two files or folders."),
        comparison_options,
    )(with_sides)


def positional(arguments: dict[str, Any]) -> tuple[list[str], list[str] | None]:
    """The words before a `--`, and those after it if there is one."""
    context = click.get_current_context()
    named = [word for name in ("old", "new") if (word := arguments.get(name)) is not None]
    return [*named, *context.args], arguments["paths"] if has_dashes(context) else None


def _sorted(arguments: dict[str, Any]) -> Sorted:
    before, after = positional(arguments)
    if arguments["no_index"]:
        given = [*before, *(after or ())]
        old, new, *_ = *given, None, None
        return Sorted(old, new, given[2:], no_index=True)
    words = Words(arguments["repo"])
    if arguments.get("ci"):  # A job's base may be a branch that only the remote has.
        return words.sort(before, after or [])
    # An exit code is for a script, whose question must not change with the state of the files.
    may_guess = not (arguments.get("exit_code", True) or arguments["quiet"])
    if not arguments["staged"] and words.are_plain_files(before, may_guess=may_guess):
        return Sorted(before[0], before[1], after or [], no_index=True)
    if not before and after and words.are_outside_git(after):
        return Sorted(after[0], after[1], [], no_index=True)
    return words.sort(before, after)


def request(paths: list[str], **arguments: Any) -> Request:
    """As in git, paths start at the current folder, or with `--repo` at that one.

    Those of two plain folders start at the folders, and those of a URL at its top.
    """
    if not paths:
        return Request(**arguments)
    start = Path(os.path.realpath(arguments["repo"] or "."))
    is_top = arguments.get("no_index") or not start.is_dir()
    top = start if is_top else locate(arguments["repo"]).top
    start = start if start.is_relative_to(top) else top
    return Request(paths=[_from_top(path, start, top) for path in paths], **arguments)


def _from_top(text: str, start: Path, top: Path) -> str:
    pattern = Pattern.parse(text)
    whole = Path(os.path.normpath((top if pattern.top else start) / pattern.path))
    # A link may lead into the repository, but one inside it is a file like any other.
    for folder in () if whole.is_relative_to(top) else (*reversed(whole.parents), whole):
        if (real := Path(os.path.realpath(folder))).is_relative_to(top):
            whole = real / whole.relative_to(folder)
            break
    if not whole.is_relative_to(top):
        raise InvalidRequest(f'The path "{text}" is outside {top}. Give one inside it.')
    path = os.fsencode(whole.relative_to(top).as_posix()).decode(errors="backslashreplace")
    return str(pattern._replace(path=path))
