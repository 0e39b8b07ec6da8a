"""The options that choose what a report shows, and the work that each one asks for."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any

import click
from msgspec import Struct

from pairofcleats.api.arguments import given, require_counts
from pairofcleats.api.comparison import Comparison
from pairofcleats.api.result import Diff
from pairofcleats.cli import options
from pairofcleats.cli.diff_output import FOR_PEOPLE, print_data, print_review
from pairofcleats.cli.parsing import Switch
from pairofcleats.errors import InvalidRequest

if TYPE_CHECKING:
    from pairofcleats.report.arrange import Folding
    from pairofcleats.report.review import Review

_OPTIONS = {
    "patch": click.option(
        "--patch/--no-patch", "-p", cls=Switch, help="Show the source diff of each changed symbol."
    ),
    "context": click.option(
        "--unified",
        "-U",
        "context",
        type=int,
        metavar="N",
        help="Like --patch, with N lines of context.",
    ),
    "check": options.switch(
        "check",
        "List breaking changes first. This is the default for Markdown and HTML.",
        default=None,
    ),
    "impact": options.switch("impact", "Name the callers and other users of each changed symbol."),
    "calls": options.switch("calls", "List the calls that each symbol gained or lost."),
    "unfold": options.switch(
        "unfold", "List every symbol, even those that are normally summed up in one line."
    ),
}


class View(Struct, frozen=True, kw_only=True):
    patch: bool = False
    context: int | None = None
    check: bool | None = None
    impact: bool = False
    calls: bool = False
    unfold: bool = False

    def checks(self, form: str) -> bool:
        return form in FOR_PEOPLE and given(self.check, form != "text")

    def needs_graph(self, form: str) -> bool:
        return self.impact or self.checks(form)

    def folding(self) -> "Folding":
        """Who asks for source or for users wants them of every symbol that people wrote."""
        from pairofcleats.report.arrange import Folding

        folds = not (self.unfold or self.patch or self.impact)
        return Folding(members=folds, cosmetic=folds, machine=not self.unfold, calls=self.calls)


def some_view_options(*names: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Passes them to the command as one `view`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def with_view(*context: Any, **arguments: Any) -> None:
            chosen = {name: arguments.pop(name) for name in names}
            if chosen.get("context") is not None:
                require_counts(unified=chosen["context"])
                chosen["patch"] = True
            command(*context, view=View(**chosen), **arguments)

        return options.together(*(_OPTIONS[name] for name in names))(with_view)

    return decorate


view_options = some_view_options(*_OPTIONS)


def prepare_report(
    comparison: Comparison,
    form: str,
    view: View,
    kinds: Sequence[str] = (),
    paths: Sequence[str] = (),
) -> Callable[[], None]:
    """Reads what the report needs while the sides are open. The result prints it.

    `kinds` and `paths` choose among the diff's events.
    """
    diff, impacts = comparison.diff, None
    if view.patch and not (comparison.before.texts and comparison.after.texts):
        raise InvalidRequest("A stored index holds no source. Use --patch on git revisions.")
    if view.check and form not in FOR_PEOPLE:
        raise InvalidRequest("--check orders a report for people. Use `check --json` for programs.")
    if view.impact:
        from pairofcleats.api.impact import symbol_impacts

        impacts = symbol_impacts(comparison)
    if form not in FOR_PEOPLE:
        return lambda: print_data(diff, form, kinds, paths, impacts)
    if view.checks(form) and not kinds:
        from pairofcleats.api.review import review_of

        events, scope = diff.events(paths=paths), paths or comparison.paths
        review = review_of(comparison, folding=view.folding(), events=events, paths=scope)
    else:
        review = _unchecked_review(diff, comparison.names, view, kinds, paths)
    if view.check and not review.is_checked:
        raise InvalidRequest("--check needs code that this tool indexed, and events of all kinds.")
    if view.patch or form == "html":
        from pairofcleats.api.patches import symbol_patches
        from pairofcleats.report.patch import CONTEXT_LINES

        review.patches = symbol_patches(comparison, given(view.context, CONTEXT_LINES))
    review.impacts = impacts or {}
    return lambda: print_review(review, form)


def print_diff(
    diff: Diff, form: str, view: View, kinds: Sequence[str] = (), paths: Sequence[str] = ()
) -> None:
    """Of a diff whose sides are not open."""
    if form in FOR_PEOPLE:
        print_review(_unchecked_review(diff, None, view, kinds, paths), form)
    else:
        print_data(diff, form, kinds, paths)


def _unchecked_review(
    diff: Diff,
    names: tuple[str, str] | None,
    view: View,
    kinds: Sequence[str],
    paths: Sequence[str],
) -> "Review":
    from pairofcleats.api.review import plain_review

    return plain_review(diff, names, view.folding(), diff.events(kinds=kinds, paths=paths))
