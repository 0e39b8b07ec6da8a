"""Weighs all that says that a removed symbol and an added one are the same.

No one clue is enough for a short symbol, and its place and signature never are.
"""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from functools import lru_cache

from pairofcleats import sketch
from pairofcleats.compare.v2.callers import Switches
from pairofcleats.compare.v2.content import Content
from pairofcleats.compare.v2.items import Item

ENOUGH = 4.0

_CALLERS = 2.5
_KNOWN_RENAME = 3.0
_SAME_CHANGE_ELSEWHERE = 2.5
_DOC = 2.0
_NAME = 2.0
_WENT_WITH_OTHERS = 1.0
_SIGNATURE = 0.5
_PLACE = 0.5
_RANK = 0.25

_NAME_WORD = re.compile(r"[A-Z]+(?![a-z])\d*|[A-Za-z][a-z]*\d*|[^\W_]+")
_COMMON_WORDS = frozenset(["get", "set", "is", "has", "test", "should", "to", "on", "do", "new"])


class Clues:
    """`homes` says for each item which family of siblings it is in, and `places` has the gap
    between those that stayed, its rank in that gap, and how many the gap holds.

    `renames` and `flows` grow as matches are found. `rivals` counts the families that lost one
    name and gained another.
    """

    def __init__(self, content: Mapping[Item, Content], switches: Switches) -> None:
        self._content = content
        self.switches = switches
        self.homes: dict[Item, Hashable] = {}
        self.places: dict[Item, tuple[int, int, int]] = {}
        self.renames: dict[str, set[str]] = {}
        self.flows: set[tuple[Hashable, Hashable]] = set()
        self.rivals: Counter[tuple[str, str]] = Counter()

    def weigh(self, old: Item, new: Item) -> float:
        was, now = old.own_name, new.own_name
        likeness, content = _name_likeness(was, now), self._of_content(old, new)
        named = _NAME * likeness
        doc = _DOC * bool(old.doc and old.doc == new.doc)
        callers = _CALLERS * min(1, 2 * self.switches.share(was, now))
        signature = _SIGNATURE * (old.signature == new.signature)
        if self.homes[old] != self.homes[new]:
            if content < 2 or old.is_constructor or new.is_constructor:
                return 0
            if was == now:
                flow = ((old.path, old.parent), (new.path, new.parent)) in self.flows
                return content + doc + signature + _WENT_WITH_OTHERS * flow
            # With neither its name nor its place, it takes the same tree and its callers.
            return content + callers if callers and old.shape == new.shape else 0
        if now in self.renames.get(was, ()):
            named += _KNOWN_RENAME
        elif self.rivals[was, now] > 2 and likeness:
            named += _SAME_CHANGE_ELSEWHERE
        if content < 1 and not doc and named < 1:
            return 0
        if not (named or doc or signature or old.shape == new.shape):
            callers /= 3  # Callers also switch to a replacement that is another function.
        here, there = self.places[old], self.places[new]
        place = _PLACE * (here[0] == there[0]) + _RANK * (here == there)
        return content + named + doc + callers + signature + place

    def _of_content(self, old: Item, new: Item) -> float:
        was, now = self._content[old], self._content[new]
        shared = len(was.features & now.features)
        points = ENOUGH * sketch.similarity(was.features, now.features) * min(1, shared / 6)
        # In a short one, most of what is shared is the head.
        points = min(points, 1 + 0.3 * min(was.words, now.words))
        if was.members and now.members:
            kept = len(was.members & now.members)
            points = max(points, (kept > 1) * 10 * kept / (len(was.members) + len(now.members)))
        elif was.digest == now.digest and was.digest is not None:
            points = max(points, 1 if was.words < 2 else 2 if was.words < 3 else 3)
        elif old.shape and old.shape == new.shape:
            points = max(points, self._of_same_shape(old, new, was.words))
        return points

    def _of_same_shape(self, old: Item, new: Item, words: int) -> float:
        """Their trees differ only in names."""
        calls = old.calls - {old.own_name}, new.calls - {new.own_name}
        lost, gained = calls[0] - calls[1], calls[1] - calls[0]
        if not all(gained.intersection(self.renames.get(name, ())) for name in lost):
            return 1
        if lost:
            return ENOUGH - _PLACE
        return ENOUGH if words >= 12 else 2.5 if calls[0] or words >= 6 else 1


@lru_cache(maxsize=1 << 12)
def _words(name: str) -> frozenset[str]:
    return frozenset(word.lower() for word in _NAME_WORD.findall(name)) - _COMMON_WORDS


def _name_likeness(one: str, other: str) -> float:
    was, now = _words(one), _words(other)
    return 2 * len(was & now) / (len(was) + len(now)) if was and now else 0
