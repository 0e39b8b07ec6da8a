"""Which test files can reach a change. Where that is in doubt, they can."""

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
        supports = {path for path in spread.loaded if is_test(path, after.code.paths)}
        reasons += [
            f"No test imports {path}, so it may be run in some other way."
            for path in sorted((changed | supports) & after.code.paths)
            if loading.loaders([path]).isdisjoint(targets)
        ]
        # A stretch that cannot be read may hold any use.
        reached |= loading.loaders(file.path for file in files if file.outline.parse_error)
    chosen = {target for path, target in targets.items() if reasons or path in reached}
    return Selection(tuple(sorted(chosen)), len(set(targets.values())), tuple(reasons))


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
        if not chunks:
            self.loaded.update(each.file for each in impact.importers)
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
        chunks, modules = self._after.chunks(place), self._after.modules(place.path)
        if any(c.kind in FUNCTIONS and m.startswith("@") for c in chunks for m in c.modifiers):
            return True
        if modules and modules.is_test_setup(place.path):
            return True
        return bool(chunks) and place in self._seeds and not any(users)

    def _is_on_load(self, use: Use, name: str) -> bool:
        """Outside any function, or in a function's decorators or defaults."""
        for spot in self._types.spots(Place(use.file, use.symbol or "")):
            own, *outer = around(spot.file, spot.chunk)
            head = "".join([*own.modifiers, (own.signature or "").partition("(")[2]])
            is_early = own.kind not in _RUN_LATER or f"{name}(" in head or f"@{name}" in head
            if is_early and not any(each.kind in _RUN_LATER for each in outer):
                return True
        return False
