"""Matches on circumstantial evidence, where one rename that is found may explain the next."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from pairofcleats.compare.v2.callers import edit_of
from pairofcleats.compare.v2.clues import ENOUGH, Clues
from pairofcleats.compare.v2.items import Item, Match
from pairofcleats.compare.v2.similar import mutual_best

# A clue that more candidates share than this points at none of them.
_MAX_CANDIDATES = 24


class Inference:
    """`accept` takes a match, and gives it back with those of the members that followed."""

    def __init__(
        self,
        old: Sequence[Item],
        new: Sequence[Item],
        clues: Clues,
        accept: Callable[[Match], list[Match]],
    ) -> None:
        self._old, self._clues, self._accept = old, clues, accept
        self._taken: set[Item] = set()
        self._targets: defaultdict[Hashable, list[Item]] = defaultdict(list)
        for item in new:
            for key in self._keys(item, [item.own_name]):
                self._targets[item.family, key].append(item)
        # The removed items that have a name or call it, and so gain from news of it.
        self._concerned: defaultdict[str, list[Item]] = defaultdict(list)
        for item in old:
            for name in {item.own_name, *item.calls}:
                self._concerned[name].append(item)
        clues.rivals = Counter(pair for pair, _ in set(self._name_changes()))

    def run(self) -> None:
        """Each round weighs only what the last one brought news of."""
        waiting = list(self._old)
        while waiting:
            weighed = ((old, new, self._clues.weigh(old, new)) for old, new in self._pairs(waiting))
            found = mutual_best([each for each in weighed if each[2] >= ENOUGH])
            matches = [match for old, new, _ in found for match in self._accept((old, new))]
            self._taken.update(item for match in matches for item in match)
            news = dict.fromkeys(learn(self._clues, matches))
            concerned = (item for name in news for item in self._concerned.get(name, ()))
            waiting = [item for item in dict.fromkeys(concerned) if item not in self._taken]

    def _keys(self, item: Item, names: Iterable[str]) -> Iterator[Hashable]:
        home = self._clues.homes[item]
        yield from (("home", home), ("place", home, self._clues.places[item]))
        yield from [("shape", home, item.shape)] * bool(item.shape)
        yield from [("doc", home, item.doc)] * bool(item.doc)
        for name in names:
            yield from (("name", name), ("name", home, name))

    def _pairs(self, sources: Iterable[Item]) -> Iterator[Match]:
        for old in sources:
            name = old.own_name
            names = {
                name,
                *self._clues.renames.get(name, ()),
                *self._clues.switches.successors(name),
            }
            groups = (
                self._targets.get((old.family, key), ()) for key in self._keys(old, sorted(names))
            )
            found = (new for group in groups if len(group) <= _MAX_CANDIDATES for new in group)
            yield from ((old, new) for new in dict.fromkeys(found) if new not in self._taken)

    def _name_changes(self) -> Iterator[tuple[tuple[str, str], Hashable]]:
        for old in self._old:
            home = self._clues.homes[old]
            if len(siblings := self._targets.get((old.family, ("home", home)), ())) <= 3:
                yield from (((old.own_name, new.own_name), home) for new in siblings)


def learn(clues: Clues, matches: Sequence[Match]) -> list[str]:
    """Notes what some matches tell of others. Gives the old names of which there is news."""
    news = []
    for old, new in matches:
        clues.flows.add(((old.path, old.parent), (new.path, new.parent)))
        if old.own_name != new.own_name:
            known = clues.renames.setdefault(old.own_name, set())
            if new.own_name not in known and len(known) < _MAX_CANDIDATES:
                known.add(new.own_name)
                news.append(old.own_name)
    return news + clues.switches.add(filter(None, (edit_of(*match) for match in matches)))
