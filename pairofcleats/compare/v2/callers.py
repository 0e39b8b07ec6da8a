"""What the symbols that stayed now call, and no longer call: evidence about those that did not."""

from collections import defaultdict
from collections.abc import Container, Iterable, Set

from msgspec import Struct

from pairofcleats.compare.v2.items import Item
from pairofcleats.events import Origin
from pairofcleats.model import Outline

# A caller that lost and gained more than this many pairs of names says little about any one.
_MAX_SWAPS = 64


class Edit(Struct, eq=False, gc=False):
    """A symbol on both sides, with the last names of what it calls and the sketch of its text."""

    before: Origin
    after: Origin
    old_calls: frozenset[str]
    new_calls: frozenset[str]
    old_sketch: bytes = b""
    new_sketch: bytes = b""


def edit_of(old: Item, new: Item, unmatched: Container[str] = ()) -> Edit | None:
    """None unless its calls changed, or may now lead to an overload among the `unmatched` names."""
    was, now = old.chunk.symbol, new.chunk.symbol
    if not (was and now) or old.body == new.body:
        return None
    old_calls, new_calls = old.calls, new.calls
    if old_calls == new_calls and not any(name in unmatched for name in new_calls):
        return None
    return Edit(old.origin, new.origin, old_calls, new_calls, was.sketch, now.sketch)


def import_edit(path: str, old: Outline, new: Outline) -> Edit | None:
    """A file that imports another name counts as a caller that switched."""
    was, now = (frozenset(each.name for each in side.imports) for side in (old, new))
    file = Origin(file=path, name="", signature=None, line=0)
    return Edit(file, file, was, now) if was - now and now - was else None


class Switches:
    """Which of the removed names the callers gave up for which of the added ones."""

    def __init__(self, removed: Set[str], added: Set[str]) -> None:
        self._removed, self._added = removed, added
        self._losses: defaultdict[str, int] = defaultdict(int)
        self._gains: defaultdict[str, int] = defaultdict(int)
        self._swaps: defaultdict[str, defaultdict[str, int]] = defaultdict(lambda: defaultdict(int))

    def add(self, edits: Iterable[Edit]) -> list[str]:
        """Gives the removed names of which there is news."""
        news: list[str] = []
        for edit in edits:
            lost = sorted((edit.old_calls - edit.new_calls) & self._removed)
            gained = sorted((edit.new_calls - edit.old_calls) & self._added)
            for name in gained:
                self._gains[name] += 1
            for name in lost:
                self._losses[name] += 1
                for other in gained if len(lost) * len(gained) <= _MAX_SWAPS else ():
                    self._swaps[name][other] += 1
            news += lost
        return news

    def successors(self, name: str) -> Iterable[str]:
        return self._swaps.get(name, ())

    def share(self, old: str, new: str) -> float:
        """Of the callers that lost the one or gained the other, those that did both."""
        both = self._swaps[old].get(new, 0) if old in self._swaps else 0
        return both and 2 * both / (self._losses[old] + self._gains[new])
