"""What a chunk is made of, members included: the evidence that it is the same one elsewhere."""

from collections import defaultdict
from collections.abc import Iterable
from zlib import crc32

from msgspec import Struct

from pairofcleats import jsontext, sketch
from pairofcleats.compare.v2.items import Item

_UNITS_A_WORD = 8


class Content(Struct, frozen=True, gc=False):
    """`digest` is equal for equal bodies. `words` says how much there is to go by."""

    digest: str | None
    features: frozenset[int]
    words: int
    members: frozenset[str] = frozenset()


def contents(items: Iterable[Item]) -> dict[Item, Content]:
    members: defaultdict[tuple[str, str], list[Item]] = defaultdict(list)
    found: dict[Item, Content] = {}
    # A member's name is longer than its parent's, so this order has members first.
    for item in sorted(items, key=lambda item: -len(item.name)):
        found[item] = _content(item, [(m, found[m]) for m in members[item.path, item.name]])
        if item.parent:
            members[item.path, item.parent].append(item)
    return found


def _content(item: Item, members: list[tuple[Item, Content]]) -> Content:
    symbol, span = item.chunk.symbol, item.chunk.range
    if symbol is None:
        own = Content(item.body, frozenset(), (span.end - span.start) // _UNITS_A_WORD)
    else:
        own = Content(item.body, sketch.unpack(symbol.sketch), symbol.body_words)
    if not members:
        return own
    features = set(own.features)
    for member, content in members:
        features |= content.features
        features.add(crc32(member.own_name.encode()))
        if not content.features:
            features.add(crc32(f"{content.digest}".encode()))
    return Content(
        jsontext.digest([own.digest, sorted((m.own_name, c.digest or "") for m, c in members)]),
        sketch.unpack(sketch.pack(features)),
        own.words + sum(content.words + 2 for _, content in members),
        frozenset(member.own_name for member, _ in members if not member.is_constructor),
    )
