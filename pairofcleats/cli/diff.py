from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import click

from pairofcleats.api.comparison import Comparison, Request, open_comparison
from pairofcleats.api.paths import verify_paths
from pairofcleats.cli import options, output
from pairofcleats.cli.diff_output import FOR_PEOPLE, choose_form, format_option, warn_of_caveats
from pairofcleats.cli.listing import choose_listing, print_listing
from pairofcleats.cli.pager import paged, to_file
from pairofcleats.cli.parsing import CommandWithPaths, example, no_pager
from pairofcleats.cli.progress import progress_line
from pairofcleats.cli.sides import request, sides
from pairofcleats.cli.view import View, prepare_report, view_options
from pairofcleats.compare.options import V1, V2

LEGEND = """\b
Legend:
  Files    A added   D removed   M modified   R renamed
  Symbols  + added   - removed   ~ modified   > moved   ! not compared
  A modified symbol lists what changed: name, kind, signature, modifiers,
  body, doc (comments) or format (layout).

"""

report_options = options.together(
    view_options,
    options.switch("stat", "Count the changed symbols of each file."),
    options.switch("name-only", "List the changed files."),
    options.switch("name-status", "List the changed files, each with A, D, M or R."),
    options.switch("ignore-cosmetic", "Hide changes that are only comments or layout."),
    options.switch("exit-code", "Exit with 1 if anything changed."),
    options.switch("quiet", "Print nothing, and exit with 1 if anything changed."),
    format_option,
    options.as_json,
    options.compact,
    click.option(
        "-o", "--output", "file", type=options.PATH, metavar="FILE", help="Write to this file."
    ),
    no_pager,
    click.option(
        "-z",
        "nul",
        is_flag=True,
        help="With --name-only or --name-status, end each field with a NUL.",
    ),
    click.option(
        "--algorithm",
        default=V2,
        metavar="NAME",
        help=f"How to match old symbols with new ones: {V2} (the default) or {V1}.",
    ),
    options.switch(
        "include-relations", "Compare calls and imports too. Default: true.", default=True
    ),
    options.switch("detect-renames", "Recognise renamed files. Default: true.", default=True),
)


@click.command(
    cls=CommandWithPaths,
    epilog=LEGEND
    + example(
        "diff v1.0 v2.0",
        "diff main... --patch src",
        "diff --cached --stat",
        "diff --no-index old.py new.py",
    ),
)
@sides
@report_options
def diff(**arguments: Any) -> None:
    """Say which symbols were added, removed, edited, renamed or moved.

    A symbol is a function, a class or another named definition. A is the older version and B the
    newer. They can be git revisions, stored indexes such as tag:NAME, or two files or folders.
    A defaults to HEAD, and B to the work tree with its untracked files. A..B, A...B and REV^! work
    as in git.
    """
    report(**arguments)


def report(
    *,
    view: View,
    stat: bool,
    name_only: bool,
    name_status: bool,
    nul: bool,
    exit_code: bool,
    quiet: bool,
    form: str | None,
    as_json: bool,
    compact: bool,
    file: str | None,
    preface: Callable[[Comparison], Sequence[str]] = lambda comparison: (),
    **arguments: Any,
) -> None:
    """Runs a command that has the `report_options`. Its `preface` goes before text for people."""
    context, form = click.get_current_context(), choose_form(form, as_json, compact)
    if view.patch and form not in FOR_PEOPLE:
        raise click.UsageError("--patch is for people. Leave out --json and --compact.", context)
    listing = choose_listing(form, nul=nul, stat=stat, name_only=name_only, name_status=name_status)
    # As in git, --stat goes before a patch, and a list of names takes its place.
    has_report = not quiet and (
        listing is None or (stat and (view.patch or view.needs_graph(form)))
    )
    asked, for_graph = request(**arguments), has_report and view.needs_graph(form)
    with (
        progress_line() as progress,
        open_comparison(asked, progress, for_graph=for_graph) as comparison,
    ):
        verify_paths(comparison, asked.paths, output.warn, strict=False)
        print_report = prepare_report(comparison, form, view) if has_report else None
        opening = preface(comparison) if form == "text" and listing in (None, "--stat") else ()
    has_changed = comparison.diff.summary.totals.all_events > 0
    # Set first, so that a reader who closes the pipe early does not turn a finding into a pass.
    context.obj["status"] = int((exit_code or quiet) and has_changed)
    if quiet:
        if not has_changed:
            warn_of_caveats(comparison.diff.summary)
        return
    with _destination(file, form, asked):
        output.print_lines(opening)
        if listing:
            print_listing(comparison.diff, listing, nul=nul, warn=not print_report)
        if print_report:
            output.print_lines([""] * bool(listing and has_changed))
            print_report()


def _destination(file: str | None, form: str, asked: Request) -> AbstractContextManager[None]:
    if file is not None and file != "-":
        return to_file(file)
    return paged(asked.repo) if form == "text" else nullcontext()
