"""What the shell offers for an argument. After a failure, it offers nothing."""

import os
from contextlib import suppress
from typing import TYPE_CHECKING

import click

from pairofcleats.cache.location import locate, open_project
from pairofcleats.cli.parsing import has_dashes
from pairofcleats.errors import PairOfCleatsError

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem


def complete_revisions(
    context: click.Context, parameter: click.Parameter, incomplete: str
) -> list["CompletionItem"]:
    """Branches and tags, also after the dots of a range. Where none fits, file names."""
    from click.shell_completion import CompletionItem

    from pairofcleats.git.repository import Repository

    files = [CompletionItem(incomplete, type="file")]
    if has_dashes(context):
        return files
    start, dots, _ = incomplete.rpartition("..." if "..." in incomplete else "..")
    repo, names = context.params.get("repo"), []
    with suppress(PairOfCleatsError, OSError):
        if os.path.isdir(repo or "."):
            names = ["HEAD", *Repository(*locate(repo)).revision_names()]
    words = [word for name in names if (word := start + dots + name).startswith(incomplete)]
    return list(map(CompletionItem, words)) or files


def complete_diff_ids(
    context: click.Context, parameter: click.Parameter, incomplete: str
) -> list["CompletionItem"]:
    """The stored diffs, newest first. An id may be typed without its `diff_`."""
    from click.shell_completion import CompletionItem

    from pairofcleats.registry.store import Registry
    from pairofcleats.report.terminal import printable, short_ref

    entries = []
    with suppress(PairOfCleatsError, OSError):
        project = open_project(context.params.get("repo"), context.params.get("cache_dir"))
        entries = Registry(project.cache).entries()
    found = []
    for entry in entries:
        forms = entry.diff_id, entry.diff_id.removeprefix("diff_")
        if word := next((each for each in forms if each.startswith(incomplete)), None):
            sides = f"{short_ref(entry.from_ref)} -> {short_ref(entry.to_ref)}"
            found.append(CompletionItem(word, help=printable(sides)))
    return found
