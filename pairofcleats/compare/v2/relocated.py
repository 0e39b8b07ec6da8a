"""Matches the chunks that were renamed, or that moved to another parent or file."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from pairofcleats import sketch
from pairofcleats.compare.v2.content import contents
from pairofcleats.compare.v2.in_place import match_by_name
from pairofcleats.compare.v2.items import Item, Match
from pairofcleats.compare.v2.similar import best_pairs

_FAMILIES = {"MethodDeclaration": "FunctionDeclaration", "FieldDeclaration": "ConstantDeclaration"}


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


class Relocations:
    """`found` were matched on their own evidence. `followers` only went where their parent did."""

    def __init__(self, old: list[Item], new: list[Item]) -> None:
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
        for sources in ([item for item in parents if not item.parent], parents, old):
            for each in _PASSES:
                self._run(each, list(dict.fromkeys(sources)))

    @property
    def removed(self) -> list[Item]:
        return self._free(self._old)

    @property
    def added(self) -> list[Item]:
        return self._free(self._new)

    def _free(self, items: list[Item]) -> list[Item]:
        return [item for item in items if item not in self._taken]

    def _run(self, rule: _Pass, sources: list[Item]) -> None:
        groups: defaultdict[Hashable, tuple[list[Item], list[Item]]] = defaultdict(lambda: ([], []))
        for side, items in enumerate((sources, self._new)):
            for item in self._free(items):
                kind = item.chunk.kind or ""
                key = _FAMILIES.get(kind, kind), rule.group(item)
                if not item.is_module and (side == 0 or key in groups):
                    groups[key][side].append(item)
        for find in (self._equal, self._similar):
            matches = [m for old, new in groups.values() if new for m in find(rule, old, new)]
            for old, new in sorted(matches, key=lambda match: len(match[0].name)):
                if self._taken.isdisjoint((old, new)):
                    self._taken |= {old, new}
                    self.found.append((old, new))
                    self._follow(old, new)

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

    def _similar(self, rule: _Pass, old: list[Item], new: list[Item]) -> Iterator[Match]:
        def features(items: list[Item]) -> dict[Item, frozenset[int]]:
            enough = (
                i for i in self._free(items) if self._content[i].words >= rule.words_if_similar
            )
            return {item: self._content[item].features for item in enough}

        sources, targets = features(old), features(new)

        def score(source: Item, target: Item) -> float:
            share = sketch.similarity(sources[source], targets[target])
            return share if share >= rule.similarity else 0

        return ((source, target) for source, target, _ in best_pairs(sources, targets, score))

    def _follow(self, old: Item, new: Item) -> None:
        def name(item: Item) -> str:
            # A constructor is named after its class.
            own = item.own_name
            is_constructor = own.lstrip("~") == item.parent.rpartition(".")[2]
            return "~" * own.startswith("~") + "(constructor)" if is_constructor else own

        for old_key, new_key, key in (
            ((old.path, old.name), (new.path, new.name), name),
            (("", old.name), ("", new.name), lambda item: f"{item.pair}\0{item.own_name}"),
        ):
            sources = self._free(self._old_members.get(old_key, []))
            matches = match_by_name(sources, self._free(self._new_members.get(new_key, [])), key)[0]
            if matches:
                self._taken.update(item for match in matches for item in match)
                self.followers.append(matches)
            for member in matches:
                self._follow(*member)


def _by_parent(items: list[Item]) -> dict[tuple[str, str], list[Item]]:
    """Members by their parent's file and name. The file is left empty where it is not known."""
    members: dict[tuple[str, str], list[Item]] = {}
    for item in items:
        if item.parent:
            members.setdefault(("" if item.is_detached else item.path, item.parent), []).append(
                item
            )
    return members
