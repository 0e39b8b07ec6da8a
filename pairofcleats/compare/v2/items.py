"""Chunks as the matching passes see them, whichever tool indexed them."""

from collections.abc import Sequence

from msgspec import Struct

from pairofcleats.model import MODULE, Chunk


class Item(Struct, eq=False, gc=False):
    """A chunk on one side. `path` is its file there, and `pair` that file's newer path.

    `is_detached` says that its parent is defined in another file, as a method's type may be.
    `holder` is the chunk in whose text it stands.
    """

    chunk: Chunk
    path: str
    pair: str
    name: str
    parent: str
    signature: str | None
    body: str | None
    is_detached: bool = False
    holder: "Item | None" = None

    @property
    def own_name(self) -> str:
        return self.name[len(self.parent) + 1 :] if self.parent else self.name

    @property
    def is_module(self) -> bool:
        return self.name == MODULE


Match = tuple[Item, Item]


def items_of(chunks: Sequence[Chunk], path: str, pair: str) -> list[Item]:
    """In source order."""
    names = {chunk.name for chunk in chunks}
    items: list[Item] = []
    for chunk in sorted(chunks, key=_source_order):
        name = chunk.name or ""
        if symbol := chunk.symbol:
            parent, prints = symbol.parent, symbol.fingerprints
            detached = bool(parent) and parent not in names
            holder = items[-1] if items else None
            while holder and holder.holder and holder.chunk.range.end < chunk.range.end:
                holder = holder.holder
            item = Item(
                chunk, path, pair, name, parent, prints.signature, prints.body, detached, holder
            )
        else:
            stem = name.rpartition(".")[0]
            parent = stem if stem in names else ""
            item = Item(chunk, path, pair, name, parent, chunk.signature, chunk.span_hash)
        items.append(item)
    return items


def _source_order(chunk: Chunk) -> tuple[int, int, str, str, str]:
    at = chunk.range
    return (
        at.start,
        -at.end,
        "" if chunk.name == MODULE else chunk.name or "",
        chunk.kind or "",
        chunk.span_hash or "",
    )
