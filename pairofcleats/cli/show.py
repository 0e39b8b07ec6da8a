from typing import Any

import click

from pairofcleats.api.comparison import Comparison
from pairofcleats.cli.completion import complete_revisions
from pairofcleats.cli.diff import LEGEND, report, report_options
from pairofcleats.cli.parsing import CommandWithPaths, example
from pairofcleats.cli.sides import comparison_options, positional
from pairofcleats.cli.words import Words
from pairofcleats.errors import InvalidRequest
from pairofcleats.report.terminal import paint, printable
from pairofcleats.versions.ranges import split_range


@click.command(
    cls=CommandWithPaths,
    epilog=LEGEND + example("show", "show v1.0 --stat", "show HEAD~2 -p src"),
)
@click.argument("old", metavar="[REV]", required=False, shell_complete=complete_revisions)
@report_options
@comparison_options
def show(**arguments: Any) -> None:
    """Say what one commit changed. REV defaults to HEAD.

    A merge is compared with its first parent, and a root commit with no files at all.
    """
    revision, other, paths, _ = Words(arguments["repo"]).sort(*positional(arguments))
    if other is not None:
        raise InvalidRequest(
            f'`show` takes one commit. If "{other}" is a path, put it after `--`. '
            "To compare two revisions, use `diff`."
        )
    both = split_range(revision) if revision else None
    if both and not both.parent:
        raise InvalidRequest(f"`show` takes one commit. For a range, use `diff {revision}`.")
    commit = revision if both else f"{'HEAD' if revision is None else revision}^!"
    arguments.update(old=commit, paths=paths)
    report(**arguments, preface=_about_commit)


def _about_commit(comparison: Comparison) -> list[str]:
    git, commit = comparison.resolver.workspace.repository, comparison.after.identity.commit
    assert commit
    options = ("-1", "--no-show-signature", "--encoding=UTF-8", "--format=%h%x00%aN, %as%x00%s")
    short, origin, subject = git.run("log", *options, commit, "--").rstrip("\n").split("\0", 2)
    return [f"{paint(short, 'yellow')} {printable(subject)}", paint(origin, "dim"), ""]
