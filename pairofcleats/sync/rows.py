"""The rows that one file gives. Each is the values of its table's columns after `path`."""

import re
from collections.abc import Iterator
from typing import Any

from msgspec import structs

from pairofcleats.model import Import, Outline
from pairofcleats.sync.parsed import own_name, storable

Row = tuple[Any, ...]


def chunk_rows(outline: Outline, text_hashes: list[str | None]) -> Iterator[Row]:
    """Without `lineage`, which comes last."""
    for chunk, text_hash in zip(outline.chunks, text_hashes, strict=True):
        prints = " ".join(structs.astuple(chunk.symbol.fingerprints)) if chunk.symbol else ""
        name, signature = storable(chunk.name or ""), chunk.signature and storable(chunk.signature)
        lines = chunk.range.start_line, chunk.range.end_line
        yield chunk.kind, name, own_name(chunk), signature, *lines, prints, text_hash


def edge_rows(outline: Outline) -> set[Row]:
    modules = {_bound_name(each): storable(each.module) for each in outline.imports}
    rows: set[Row] = {("", edge.type, storable(edge.to), None) for edge in outline.edges}
    rows |= {
        (
            storable(chunk.name or ""),
            edge.type,
            storable(edge.to),
            modules.get(re.split("[.:]", edge.to)[0]),
        )
        for chunk in outline.chunks
        for edge in chunk.edges
    }
    dependencies = outline.manifest.dependencies if outline.manifest else ()
    return rows | {("", "depends", storable(d.name), storable(d.version)) for d in dependencies}


def package_rows(outline: Outline) -> list[Row]:
    manifest = outline.manifest
    if not (manifest and manifest.name):
        return []
    return [
        (
            manifest.ecosystem,
            storable(manifest.name),
            manifest.version and storable(manifest.version),
        )
    ]


def _bound_name(each: Import) -> str:
    return each.alias or each.name or re.split("[./:]", each.module)[-1] or each.module
