"""The options that choose what a report shows, and the work that each one asks for."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from msgspec import Struct

from pairofcleats.api.comparison import Comparison
from pairofcleats.cli import options
from pairofcleats.cli.diff_output import print_diff
from pairofcleats.errors import InvalidRequest


class View(Struct, frozen=True):
    patch: bool
    impact: bool

    def needs_graph(self, form: str) -> bool:
        return self.impact


def view_options(command: Callable[..., None]) -> Callable[..., None]:
    """Passes them to the command as one `view`."""

    @wraps(command)
    def with_view(*context: Any, **arguments: Any) -> None:
        view = View(*(arguments.pop(name) for name in View.__struct_fields__))
        command(*context, view=view, **arguments)

    for decorate in (
        options.switch("impact", "Name the callers and other users of each changed symbol."),
        options.switch("patch", "Show the source diff of each changed symbol."),
    ):
        with_view = decorate(with_view)
    return with_view


def prepare_report(comparison: Comparison, form: str, view: View) -> Callable[[], None]:
    """Reads what the report needs while the sides are open. The result prints it."""
    patches, impacts = None, None
    if view.patch and not (comparison.before.texts and comparison.after.texts):
        raise InvalidRequest("A stored index holds no source. Use --patch on git revisions.")
    if view.patch or form == "html":
        from pairofcleats.api.patches import symbol_patches

        patches = symbol_patches(comparison)
    if view.impact:
        from pairofcleats.api.impact import symbol_impacts

        impacts = symbol_impacts(comparison)
    return lambda: print_diff(comparison.diff, form, patches=patches, impacts=impacts)
