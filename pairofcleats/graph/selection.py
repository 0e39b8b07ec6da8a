"""Which test files can reach a change. Where that is in doubt, they can."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pairofcleats.findings import Selection, Use
from pairofcleats.graph.loading import Loading
from pairofcleats.graph.names import Names
from pairofcleats.graph.scopes import around, owner_of
from pairofcleats.graph.types import Types
from pairofcleats.graph.uses import Uses
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import FUNCTIONS, NAMESPACE, Place
from pairofcleats.languages.layout import is_test

_DECORATOR = re.compile(r"@(\w+)")
_ONLY_TYPES = ("InterfaceDeclaration", "TypeAliasDeclaration")
_RUN_LATER = (*FUNCTIONS, "TestDeclaration")


class Change(NamedTuple):
    """`loaded` are files whose loading may go otherwise. `reasons` say what cannot be traced."""

    symbols: list[Place]
    loaded: set[str]
    reasons: list[str]


def select(before: Names, after: Names, change: Change) -> Selection:
    files = [f for f in after.code.everything() if catalog.is_code(f.language)]
    targets = {
        file.path: target
        for file in files
        if (modules := after.modules(file.path)) and (target := modules.test_target(file))
    }
    reasons, reached = list(change.reasons), set[str]()
    if not reasons and (change.symbols or change.loaded):
        loading, spread = Loading(before, after, files), _Spread(before, after, change)
        reached = spread.touched | loading.loaders(spread.loaded)
        changed = {*change.loaded, *(place.path for place in change.symbols)}
        supports = {path for path in spread.loaded - targets.keys() if _is_plugin(after, path)}
        reasons += [
            f"No test imports {path}, so it may be run in some other way."
            for path in sorted((changed | supports) & after.code.paths)
            if loading.loaders([path]).isdisjoint(targets)
        ]
    chosen = {target for path, target in targets.items() if reasons or path in reached}
    return Selection(tuple(sorted(chosen)), len(set(targets.values())), tuple(reasons))


def _is_plugin(names: Names, path: str) -> bool:
    """Code for tests that another file names, as the settings of a test runner do."""
    stem = path.rpartition("/")[2].partition(".")[0]
    return is_test(path, names.code.paths) and bool(
        names.code.holding([stem]) - names.code.changed - {path}
    )


class _Spread:
    """From the changed symbols to all that use them.

    One that `runs` the change does so when it is called. Any other holds it, as a class holds a
    method: whoever has an object may call that in a way that the code does not show.
    """

    def __init__(self, before: Names, after: Names, change: Change) -> None:
        self.touched: set[str] = set()
        self.loaded = set(change.loaded)
        self._after = after
        self._types = Types(after)
        self._uses = Uses(before, after, None)
        self._unread = [f for f in after.code.everything() if f.outline.parse_error]
        self._seeds = set(change.symbols)
        pending = [(place, True) for place in change.symbols]
        seen = set(pending)
        while pending:
            fresh = set(self._next(*pending.pop())) - seen
            seen |= fresh
            pending += fresh

    def _next(self, place: Place, runs: bool) -> Iterator[tuple[Place, bool]]:
        impact, chunks = self._uses.of(place), self._after.chunks(place)
        users = (*impact.callers, *impact.indirect, *impact.possible, *impact.references)
        self.touched.add(place.path)
        # A stretch that cannot be read may hold a use.
        known = {use.file for use in users} | {place.path}
        hiding = (f.path for f in self._unread if f.may_hide(place.own_name))
        self.loaded.update(path for path in hiding if path not in known)
        if not chunks:
            self.loaded.update(each.file for each in impact.importers)
        # A file may define a name that it also imports, for when the import fails.
        fallbacks = (Place(each.file, place.own_name) for each in impact.importers)
        yield from ((each, runs) for each in fallbacks if self._after.chunks(each))
        owner = self._types.owner(place) or owner_of(place)
        if owner.name and not self._types.spots(owner, NAMESPACE):
            yield owner, False
        elif self._is_found_otherwise(place, users):
            self.loaded.add(place.path)
        for use in users:
            if use.symbol is None or (runs and self._is_on_load(use, place.own_name)):
                self.loaded.add(use.file)
            if use.symbol is not None:
                yield Place(use.file, use.symbol), runs

    def _is_found_otherwise(self, place: Place, users: Iterable[Use]) -> bool:
        """By a decorator that registers it, by the test runner, or by its name in a string."""
        modules, is_used = self._after.modules(place.path), any(users)
        if modules and modules.is_test_setup(place.path):
            return True
        for spot in self._types.spots(place):
            heads = [m[1] for each in spot.chunk.modifiers if (m := _DECORATOR.match(each))]
            if not is_used and (heads or place in self._seeds):
                return True
            # One from another project is taken to register only what has no other use.
            if any(isinstance(self._types.scopes.symbol(spot, head), Place) for head in heads):
                return True
        return False

    def _is_on_load(self, use: Use, name: str) -> bool:
        """Outside any function, or in a function's decorators or defaults."""
        for spot in self._types.spots(Place(use.file, use.symbol or "")):
            own, *outer = around(spot.file, spot.chunk)
            head = "".join([*own.modifiers, (own.signature or "").partition("(")[2]])
            is_applied = any(each.endswith((f"@{name}", f".{name}")) for each in own.modifiers)
            waits = own.kind in _RUN_LATER or own.kind in _ONLY_TYPES
            is_early = not waits or f"{name}(" in head or is_applied
            if is_early and not any(each.kind in _RUN_LATER for each in outer):
                return True
        return False
