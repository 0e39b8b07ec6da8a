from contextlib import nullcontext, suppress
from typing import Any

import click
from msgspec import structs

from pairofcleats.api.users import MAX_DEPTH, find_impact, select_tests
from pairofcleats.cli import options, output
from pairofcleats.cli.completion import complete_revisions
from pairofcleats.cli.pager import paged
from pairofcleats.cli.parsing import CommandWithPaths, example, no_pager
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import positional, request, staged
from pairofcleats.cli.words import Words
from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.findings import Selection, Subject
from pairofcleats.git.repository import UnknownRevision
from pairofcleats.report.terminal import printable
from pairofcleats.report.users import render_users

_MAX_REASONS = 5


@click.command(
    cls=CommandWithPaths,
    epilog=example("impact shop/tax.py:rate_for --depth 3", "impact main... --tests"),
)
@click.argument("old", metavar="[SYMBOL | A", required=False, shell_complete=complete_revisions)
@click.argument("new", metavar="[B]]", required=False, shell_complete=complete_revisions)
@staged
@click.option(
    "--depth",
    type=click.IntRange(1, MAX_DEPTH),
    default=1,
    metavar="N",
    help="Also show who uses each user, N levels deep. Default: 1.",
)
@options.switch("tests", "Print the test files that could be affected, one on each line.")
@options.as_json
@options.colour
@no_pager
@options.location
def impact(depth: int, tests: bool, as_json: bool, **arguments: Any) -> None:
    """Say who uses a symbol, or the symbols that changed between two revisions.

    SYMBOL is NAME or FILE:NAME, in the work tree. A and B are as for diff. If a word could mean
    several things, a revision comes first, then a symbol, then a path.
    """
    before, after = positional(arguments)
    is_alone = len(before) == 1 and not after and not arguments["staged"]
    word = before[0] if is_alone and ".." not in before[0] else None
    old, new, paths, _ = Words(arguments["repo"]).sort(before, after)
    arguments |= {"old": old, "new": new, "paths": paths}
    arguments["paths"] = request(**arguments).paths
    with progress_line() as progress:

        def answer(**asked: Any) -> Selection | list[Subject]:
            asked = arguments | asked | {"progress": progress, "warn": output.warn}
            return select_tests(**asked) if tests else find_impact(depth=depth, **asked)

        result = None
        if word and paths:
            with suppress(NotFound):
                result = answer(paths=(), symbol=word)
        try:
            result = answer() if result is None else result
        except (InvalidRequest, NotFound) as as_revision:
            if not word or paths:
                raise
            try:
                result = answer(old=None, symbol=word)
            except NotFound as as_symbol:
                # A symbol cannot be fetched.
                is_symbol = ":" in word or all(map(str.isidentifier, word.split(".")))
                is_unknown = isinstance(as_revision, UnknownRevision)
                why = "." if is_symbol and is_unknown else f": {as_revision}"
                raise NotFound(f"{as_symbol} It is no revision either{why}") from None
    with nullcontext() if as_json or tests else paged(arguments["repo"]):
        _print(result, as_json)


def _print(result: Selection | list[Subject], as_json: bool) -> None:
    if as_json:
        fields = structs.asdict(result) if isinstance(result, Selection) else {"symbols": result}
        output.print_json({"ok": True, **fields})
    elif isinstance(result, Selection):
        for reason in result.reasons[:_MAX_REASONS]:
            output.warn(f"Every test is selected. {reason}")
        if rest := result.reasons[_MAX_REASONS:]:
            output.warn(f"--json gives {len(rest):,} more reasons.")
        output.print_lines(map(printable, result.tests))
    else:
        output.print_lines(render_users(result))
