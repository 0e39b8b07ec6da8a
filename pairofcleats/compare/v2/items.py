"""Chunks as the matching passes see them, whichever tool indexed them."""

from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from pairofcleats.events import Origin
from pairofcleats.languages.catalog import CONSTRUCTORS
from pairofcleats.model import MODULE, Chunk

FUNCTION = "FunctionDeclaration"

_FAMILIES = {"MethodDeclaration": FUNCTION, "FieldDeclaration": "ConstantDeclaration"}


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
    # Where the nearest earlier sibling that kept its name starts on the newer side.
    follows: int = -1

    @property
    def own_name(self) -> str:
        return self.name[len(self.parent) + 1 :] if self.parent else self.name

    @property
    def is_module(self) -> bool:
        return self.name == MODULE

    @property
    def is_code(self) -> bool:
        """Unlike a key or a section, and unlike a chunk of the Node tool, which says too little."""
        return self.chunk.symbol is not None and self.family.endswith("Declaration")

    @property
    def is_constructor(self) -> bool:
        return is_named_after(self.parent, self.own_name) or self.own_name in CONSTRUCTORS

    @property
    def family(self) -> str:
        """Its kind, as far as that stays the same in a move."""
        kind = self.chunk.kind or ""
        return _FAMILIES.get(kind, kind)

    @property
    def doc(self) -> str:
        return self.chunk.symbol.fingerprints.doc if self.chunk.symbol else ""

    @property
    def shape(self) -> str:
        return self.chunk.symbol.shape if self.chunk.symbol else ""

    @property
    def calls(self) -> frozenset[str]:
        """The last name of each function that it calls, and of each base."""
        edges = (edge for edge in self.chunk.edges if edge.type in ("call", "extends"))
        return frozenset([_last_name(edge.to) for edge in edges])

    @property
    def origin(self) -> Origin:
        line = self.chunk.range.start_line or 0
        return Origin(file=self.path, name=self.name, signature=self.chunk.signature, line=line)


Match = tuple[Item, Item]


def is_named_after(parent: str, own_name: str) -> bool:
    """As a constructor or a destructor is after its class."""
    return own_name.lstrip("~") == parent.rpartition(".")[2]


def name_under(new_parent: str, parent: str, own_name: str) -> str:
    """A member's own name once its parent has another."""
    if not is_named_after(parent, own_name):
        return own_name
    return "~" * own_name.startswith("~") + new_parent.rpartition(".")[2]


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


@lru_cache(maxsize=1 << 12)
def _last_name(reference: str) -> str:
    return reference[max(map(reference.rfind, ".:>\\")) + 1 :]


def _source_order(chunk: Chunk) -> tuple[int, int, str, str, str]:
    at = chunk.range
    return (
        at.start,
        -at.end,
        "" if chunk.name == MODULE else chunk.name or "",
        chunk.kind or "",
        chunk.span_hash or "",
    )
