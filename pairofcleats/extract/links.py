"""The edges of a file: its calls, base types and imports, as they are written."""

import re
from collections.abc import Iterator
from functools import lru_cache

from msgspec import structs

from pairofcleats.extract.spans import without
from pairofcleats.languages.notes import Notes
from pairofcleats.model import Edge, Import

_MAX_REFERENCE_BYTES = 300
_ARGUMENTS = re.compile(r"(?:::)?<[^<>]*>|\[[^][]*\]$")
# Read backwards, so that the search starts at the name and is linear.
_CHAIN_REVERSED = re.compile(r"[?!]?[\w$#@-]+(?:(?:\.|::|>-|\\)[\w$#@]+)*(\.|::|>-)?")


def references(notes: Notes) -> Iterator[tuple[int, Edge]]:
    """Each call and base type, with its offset."""
    text = notes.text
    for type, spans in ("call", notes.calls), ("extends", [n.byte_range for n in notes.bases]):
        for start, end in spans:
            reference = text[start if end - start < 5000 else end - 5000 : end]
            if b"\n" in reference or b"/*" in reference:
                reference = without(text, notes.comments, end - len(reference), end)
            reference = reference if type == "call" else reference.partition(b"[")[0] or reference
            if edge := _edge(type, reference[-_MAX_REFERENCE_BYTES:]):
                yield end - 1, edge


@lru_cache(maxsize=1 << 14)
def _edge(type: str, reference: bytes) -> Edge | None:
    """A dotted name as written. One that hangs off any other expression keeps its leading dot."""
    name = reference.decode(errors="replace")

    if not name.replace(".", "_").isidentifier():
        name = re.sub(r"\s*[?!&]*(\.|::|->)\s*", r"\1", name.strip())
        while (shorter := _ARGUMENTS.sub("", name)) != name and (type != "call" or name[-1] != "]"):
            name = shorter
        chain = _CHAIN_REVERSED.match(name[::-1])
        name = chain[0][::-1].lstrip("-") if chain else ""
    return Edge(type, name) if name else None


def imports(notes: Notes) -> Iterator[tuple[int, Import]]:
    """Each import with its offset, in source order. `scope` is left for the caller."""
    found = {(offset, each.name, each.alias, each.module): each for offset, each in notes.imports}
    for key in sorted(found):
        is_deferred = any(start <= key[0] < end for start, end in notes.deferred)
        yield key[0], structs.replace(found[key], deferred=True) if is_deferred else found[key]


def import_edge(each: Import) -> Edge:
    # `from . import tax` is an edge to .tax, since the dots alone say next to nothing.
    whole = each.name not in ("", "*", "default") and not each.module.strip(".")
    return Edge("import", each.module + each.name if whole else each.module)
