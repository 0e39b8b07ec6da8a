"""Options that several commands share."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar

import click

from pairofcleats.api.arguments import require_counts
from pairofcleats.cache.location import open_project
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.cli.output import COLOUR
from pairofcleats.cli.parsing import Switch, When, kept_as

F = TypeVar("F", bound=Callable[..., Any])

# Checks nothing, and makes shells complete file names.
PATH = click.Path(readable=False)


def together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    """Several options as one, in the order of `--help`."""

    def decorate(command: F) -> F:
        for each in reversed(decorators):
            command = each(command)
        return command

    return decorate


def switch(
    name: str,
    help: str,
    *,
    default: bool | None = False,
    dest: str | None = None,
    also: Sequence[str] = (),
) -> Callable[[F], F]:
    """A default of None leaves the choice to the settings. `also` are other flags for it."""
    names = [f"--{name}/--no-{name}", *also, dest or name.replace("-", "_")]
    return click.option(*names, cls=Switch, default=default, help=help)


colour = together(
    click.option(
        "--color",
        cls=When,
        type=click.Choice(["always", "never", "auto"]),
        expose_value=False,
        callback=kept_as(COLOUR),
        help="Colour the text: always, never, or auto (on a terminal).",
    ),
    click.option(
        "--no-color",
        is_flag=True,
        expose_value=False,
        callback=kept_as(COLOUR, "never"),
        hidden=True,
    ),
)


def count(name: str, help: str) -> Callable[[F], F]:
    return click.option(f"--{name}", type=int, metavar="N", help=help)


def location(command: F) -> F:
    repo_help = "The repository, or its git URL. Default: the enclosing git root."
    cache_help = "The folder of this repository's cache, in place of the default."
    command = click.option("--cache-dir", type=PATH, metavar="DIR", help=cache_help)(command)
    return click.option("--repo", type=PATH, metavar="DIR", help=repo_help)(command)


def cache(command: Callable[..., None]) -> Callable[..., None]:
    """--repo and --cache-dir, for a command that needs only the `cache` that they lead to."""

    @wraps(command)
    def with_cache(repo: str | None, cache_dir: str | None, **arguments: Any) -> None:
        command(cache=open_project(repo, cache_dir).cache, **arguments)

    return location(with_cache)


def dry_run(command: F) -> F:
    return switch("dry-run", "Say what would happen, and change nothing.")(command)


def modes(help: str) -> Callable[[F], F]:
    return click.option(
        "--modes",
        "--mode",
        "modes",
        multiple=True,
        metavar="LIST",
        callback=lambda context, option, value: value or None,
        help=help,
    )


def _not_negative(context: click.Context, option: click.Parameter, value: int) -> int:
    require_counts(**{option.name or "": value})
    return value


def wait(command: F) -> F:
    help = f"Milliseconds to wait for another process's lock. Default: {DEFAULT_WAIT_MS}."
    return click.option(
        "--wait-ms", callback=_not_negative, default=DEFAULT_WAIT_MS, metavar="N", help=help
    )(command)


def as_json(command: F) -> F:
    return switch("json", "Print the result, or the error, as JSON.", dest="as_json")(command)


def compact(command: F) -> F:
    return switch(
        "compact",
        "Print each change as a line of JSON. With --json, print the summary on one line.",
    )(command)
