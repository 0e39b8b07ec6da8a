"""The users of some symbols, and their users in turn."""

from collections.abc import Sequence
from typing import NamedTuple

from pairofcleats.findings import Impact, Subject, Use, User
from pairofcleats.graph.names import Names
from pairofcleats.graph.uses import Uses
from pairofcleats.languages.codebase import Place

_FIELDS = {
    "call": "callers",
    "indirect": "indirect",
    "possible": "possible",
    "reference": "references",
    "import": "importers",
}
_FOLLOWED = ("call", "indirect", "reference")


class Root(NamedTuple):
    """One symbol. It has two places if it moved, the newer last."""

    places: Sequence[Place]
    signature: str | None
    line: int


def grow(before: Names, after: Names, roots: Sequence[Root], depth: int) -> list[Subject]:
    """The users of each symbol are given once, where it is nearest to a root."""
    uses = Uses(before, after, [place for root in roots for place in root.places])
    tops = [_users(uses.of(*root.places, signature=root.signature)) for root in roots]
    seen = {(root.places[-1], root.line) for root in roots}
    below: dict[int, list[tuple[str, Use]]] = {}
    level = [pair for top in tops for pair in top]
    for _ in range(1, depth):
        opened = []
        for pair in (each for each in level if each[0] in _FOLLOWED and each[1].symbol):
            if (key := (_place(pair[1]), pair[1].line)) not in seen:
                seen.add(key)
                opened.append(pair)
        if not opened:
            break
        uses, level = Uses(before, after, [_place(use) for _, use in opened]), []
        for pair in opened:
            below[id(pair)] = _users(_impact(uses, after, pair[1]))
            level += below[id(pair)]

    def build(pairs: list[tuple[str, Use]]) -> tuple[User, ...]:
        return tuple(
            User(how, use.file, use.at, use.symbol, use.test, build(below.get(id(pair), [])))
            for pair in pairs
            for how, use in [pair]
        )

    return [
        Subject(path, root.line, name, after.modules(path) is not None, build(top))
        for root, top in zip(roots, tops, strict=True)
        for path, name in root.places[-1:]
    ]


def _impact(uses: Uses, names: Names, user: Use) -> Impact:
    own = (c for c in names.chunks(_place(user)) if c.range.start_line == user.line)
    return uses.of(_place(user), signature=next((chunk.signature for chunk in own), None))


def _users(impact: Impact) -> list[tuple[str, Use]]:
    return [(how, use) for how, field in _FIELDS.items() for use in getattr(impact, field)]


def _place(use: Use) -> Place:
    return Place(use.file, use.symbol or "")
