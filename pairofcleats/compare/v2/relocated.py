"""Matches the chunks that were renamed, or that moved to another parent or file."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from pairofcleats import sketch
from pairofcleats.compare.v2.callers import Edit, Switches
from pairofcleats.compare.v2.clues import Clues
from pairofcleats.compare.v2.content import contents
from pairofcleats.compare.v2.in_place import match_by_name
from pairofcleats.compare.v2.inferred import Inference, learn
from pairofcleats.compare.v2.items import Item, Match, name_under
from pairofcleats.compare.v2.similar import best_pairs
from pairofcleats.events import Origin


class _Pass(NamedTuple):
    """Among chunks of one kind and `group`, pair equal bodies and then similar ones."""

    group: Callable[[Item], Hashable]
    words_if_equal: int
    words_if_similar: int
    similarity: float


# The less that two chunks have in common by name and place, the more their bodies must show.
_PASSES = (
    _Pass(lambda item: item.name, 0, 0, 0.5),
    _Pass(lambda item: (item.pair, item.own_name), 3, 6, 0.6),
    _Pass(lambda item: (item.pair, item.parent), 3, 6, 0.7),
    _Pass(lambda item: item.own_name, 3, 6, 0.6),
    _Pass(lambda item: None, 6, 12, 0.8),
)
_JOINERS = str.maketrans("", "", "-_")
_WORDS_IN_A_COPY = 3
_CONSTRUCTOR_SIMILARITY = 0.85


class Relocations:
    """`found` were matched on their own evidence. `followers` only went where their parent did.

    `merged` has, for each further copy of a chunk that moved, where that one went.
    """

    def __init__(self, old: list[Item], new: list[Item], edits: Sequence[Edit]) -> None:
        self.merged: dict[Item, Origin] = {}
        self.matches: list[Match] = []
        self.found: list[Match] = []
        self.followers: list[list[Match]] = []
        self._taken: set[Item] = set()
        self._old, self._new = old, new
        if not old or not new:
            return
        self._content = contents(old) | contents(new)
        self._old_members, self._new_members = _by_parent(old), _by_parent(new)
        # Parents go first, from the outside in, so that their members can follow them.
        parents = [item for item in old if (item.path, item.name) in self._old_members]
        parents += [item for item in old if ("", item.name) in self._old_members]
        names = ({item.own_name for item in side} for side in (old, new))
        self._clues = Clues(self._content, Switches(*names))
        self._clues.switches.add(edits)
        self._learnt = 0
        self._follow_files()
        for sources in ([item for item in parents if not item.parent], parents, old):
            for each in _PASSES:
                self._run(each, list(dict.fromkeys(sources)))
            self._infer(list(dict.fromkeys(sources)))

    @property
    def removed(self) -> list[Item]:
        return self._free(self._old)

    @property
    def added(self) -> list[Item]:
        return self._free(self._new)

    def _free(self, items: list[Item]) -> list[Item]:
        return [item for item in items if item not in self._taken]

    def _accept(self, match: Match) -> list[Match]:
        """It and the members that followed it, or nothing if one of its sides is taken."""
        count = len(self.matches)
        if self._taken.isdisjoint(match):
            self._taken.update(match)
            self.found.append(match)
            self.matches.append(match)
            self._follow(*match)
        return self.matches[count:]

    def _follow_files(self) -> None:
        """A symbol that is named after its file took the file's new name."""
        named = {(i.pair, i.family): i for i in self._new if _is_named_after_file(i)}
        for old in filter(_is_named_after_file, self._old):
            if new := named.get((old.pair, old.family)):
                self._accept((old, new))

    def _infer(self, sources: list[Item]) -> None:
        old, new = (
            [item for item in self._free(items) if item.is_code] for items in (sources, self._new)
        )
        if not (old and new):
            return
        learn(self._clues, self.matches[self._learnt :])
        self._locate()
        Inference(old, new, self._clues, self._accept).run()
        self._learnt = len(self.matches)

    def _locate(self) -> None:
        """Gives each free item its family of siblings and its place there, in the newer terms."""
        partners = dict(self.matches)
        parents = {(old.path, old.name): (new.path, new.name) for old, new in self.matches}
        for items in self._old, self._new:
            last: dict[Hashable, int] = {}
            gaps: defaultdict[tuple[Hashable, int, str], list[Item]] = defaultdict(list)
            for item in items:
                home = (items is self._old and parents.get((item.path, item.parent))) or (
                    item.pair,
                    item.parent,
                )
                if item in self._taken:
                    last[home, item.follows] = partners.get(item, item).chunk.range.start
                    continue
                gap = last.get((home, item.follows), item.follows)
                gaps[home, gap, item.family].append(item)
                self._clues.homes[item] = home
            for (_, gap, _), found in gaps.items():
                self._clues.places |= {i: (gap, at, len(found)) for at, i in enumerate(found)}

    def _run(self, rule: _Pass, sources: list[Item]) -> None:
        groups: defaultdict[Hashable, tuple[list[Item], list[Item]]] = defaultdict(lambda: ([], []))
        for side, items in enumerate((sources, self._new)):
            for item in self._free(items):
                key = item.family, rule.group(item)
                if not item.is_module and (side == 0 or key in groups):
                    groups[key][side].append(item)
        for find in (self._equal, self._similar):
            matches = [m for old, new in groups.values() if new for m in find(rule, old, new)]
            for match in sorted(matches, key=lambda match: len(match[0].name)):
                self._accept(match)

    def _equal(self, rule: _Pass, old: list[Item], new: list[Item]) -> Iterator[Match]:
        by_body: defaultdict[str, tuple[list[Item], list[Item]]] = defaultdict(lambda: ([], []))
        for side, items in enumerate((old, new)):
            for item in self._free(items):
                content = self._content[item]
                if content.digest is not None and content.words >= rule.words_if_equal:
                    # With next to no body, the signature has to agree as well.
                    key = content.digest if content.words else f"{content.digest}{item.signature}"
                    by_body[key][side].append(item)
        for sources, targets in by_body.values():
            if len(sources) == len(targets) == 1:
                yield sources[0], targets[0]
            elif len(targets) == 1 and self._are_copies(sources, targets[0]):
                self.merged |= dict.fromkeys(sources[1:], targets[0].origin)
                yield sources[0], targets[0]

    def _are_copies(self, sources: list[Item], target: Item) -> bool:
        names = {item.own_name for item in sources}
        words = _WORDS_IN_A_COPY if names == {target.own_name} else 4 * _WORDS_IN_A_COPY
        is_code = target.is_code and not target.is_constructor
        return is_code and len(names) == 1 and self._content[target].words >= words

    def _similar(self, rule: _Pass, old: list[Item], new: list[Item]) -> Iterator[Match]:
        def features(items: list[Item]) -> dict[Item, frozenset[int]]:
            enough = (
                i for i in self._free(items) if self._content[i].words >= rule.words_if_similar
            )
            return {item: self._content[item].features for item in enough}

        sources, targets = features(old), features(new)

        def score(source: Item, target: Item) -> float:
            share = sketch.similarity(sources[source], targets[target])
            # Constructors are much alike in any two classes.
            least = _CONSTRUCTOR_SIMILARITY if source.is_constructor else rule.similarity
            return share if share >= least else 0

        return ((source, target) for source, target, _ in best_pairs(sources, targets, score))

    def _follow(self, old: Item, new: Item) -> None:
        def name(item: Item) -> str:
            return name_under("(constructor)", item.parent, item.own_name)

        for old_key, new_key, key in (
            ((old.path, old.name), (new.path, new.name), name),
            (("", old.name), ("", new.name), lambda item: f"{item.pair}\0{item.own_name}"),
        ):
            sources = self._free(self._old_members.get(old_key, []))
            matches = match_by_name(sources, self._free(self._new_members.get(new_key, [])), key)[0]
            if matches:
                self._taken.update(item for match in matches for item in match)
                self.followers.append(matches)
                self.matches += matches
            for member in matches:
                self._follow(*member)


def _is_named_after_file(item: Item) -> bool:
    stem = item.path.rpartition("/")[2].partition(".")[0]
    is_named = item.name.translate(_JOINERS).lower() == stem.translate(_JOINERS).lower()
    return is_named and item.is_code


def _by_parent(items: list[Item]) -> dict[tuple[str, str], list[Item]]:
    """Members by their parent's file and name. The file is left empty where it is not known."""
    members: dict[tuple[str, str], list[Item]] = {}
    for item in items:
        if item.parent:
            members.setdefault(("" if item.is_detached else item.path, item.parent), []).append(
                item
            )
    return members
