"""The arguments by which `diff` and `check` name what they compare."""

import os
from pathlib import Path
from typing import Any

import click

from pairofcleats.api.comparison import Request
from pairofcleats.cache.location import enclosing_repo
from pairofcleats.cli import options
from pairofcleats.cli.parsing import complete_paths
from pairofcleats.errors import InvalidRequest
from pairofcleats.pathspec import Pattern

_DECORATORS = (
    click.argument("old", metavar="[A", required=False, shell_complete=complete_paths),
    click.argument("new", metavar="[B]]", required=False, shell_complete=complete_paths),
    options.switch("staged", "Make the staging area the newer side."),
    options.modes("Default: code and prose, where both sides have them."),
    options.count("max-changed-files", "Compare no symbols past this many files."),
    options.count("max-chunks-per-file", "Skip a file with more chunks."),
    options.count("max-events", "Keep this many events."),
    options.switch("allow-mismatch", "Compare indexes that were built with different settings."),
    options.switch("persist", "Store a diff of commits or builds. Default: true.", default=None),
    options.wait,
    options.location,
)


def sides(command: options.F) -> options.F:
    for decorate in reversed(_DECORATORS):
        command = decorate(command)
    return command


def request(paths: list[str], **arguments: Any) -> Request:
    """As in git, paths start at the current folder, or with `--repo` at that one."""
    start = Path(os.path.realpath(arguments["repo"] or "."))
    top = enclosing_repo(start)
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
