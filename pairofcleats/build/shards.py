"""Divides a version's files into shards, and encodes their rows.

A shard ends after any path whose hash says so. Its bounds thus depend on paths alone, and a file
that comes or goes touches only its neighbours. Rows depend on nothing outside their own file.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import msgspec
from xxhash import xxh3_64_intdigest, xxh3_128_hexdigest

from pairofcleats.artifacts.rows import (
    ChunkMeta,
    ChunkRow,
    CodeRelations,
    FileMeta,
    FileRelations,
    FileRow,
    Links,
    RelationsRow,
)
from pairofcleats.git.trees import Entry
from pairofcleats.model import Chunk, Edge, File, Outline

_MEAN_FILES = 16
_ENCODER = msgspec.json.Encoder()

# One file's lines in each of the tables.
Rows = tuple[bytes, bytes, bytes]


class Shard(NamedTuple):
    """`name` is stable while the shard's last file exists. `key` changes with any of its files."""

    name: str
    key: str
    entries: list[Entry]

    def path(self, table: str) -> str:
        return f"{table}.parts/{table}.part-{self.name}.jsonl"


def plan_shards(entries: Iterable[Entry], config_hash: str) -> Iterator[Shard]:
    group: list[Entry] = []
    for entry in sorted(entries, key=lambda entry: entry.name):
        group.append(entry)
        if (number := row_id(entry.name)) % _MEAN_FILES == 0:
            yield _shard(f"{number:013x}", group, config_hash)
            group = []
    if group:
        yield _shard("last", group, config_hash)


def _shard(name: str, entries: list[Entry], config_hash: str) -> Shard:
    listing = "\0".join([config_hash, *(f"{source_of(entry)} {entry.name}" for entry in entries)])
    return Shard(name, xxh3_128_hexdigest(listing.encode()), entries)


def source_of(entry: Entry) -> str:
    """All that decides a file's rows, apart from its path and the settings."""
    return " ".join(filter(None, (entry.mode, entry.id, entry.language)))


def row_id(name: str) -> int:
    """52 bits, which JavaScript holds exactly."""
    return xxh3_64_intdigest(name.encode()) >> 12


def encode_rows(file: File, outline: Outline) -> Rows:
    id = row_id(file.path)
    row = FileRow(
        id,
        file.path,
        file.ext,
        file.size,
        file.hash,
        file.hash_algorithm,
        file.blob_id,
        file.git_mode,
        file.language,
    )
    rest = RelationsRow(
        file_id=id,
        file=file.path,
        relations=FileRelations(_targets(outline.edges, "import")),
        meta_v2=FileMeta(**{name: getattr(outline, name) for name in FileMeta.__struct_fields__}),
    )
    chunks = [_chunk_row(chunk, id, file.path) for chunk in outline.chunks]
    return (
        _ENCODER.encode_lines([row]),
        _ENCODER.encode_lines(chunks),
        _ENCODER.encode_lines([rest]),
    )


def _chunk_row(chunk: Chunk, file_id: int, path: str) -> ChunkRow:
    at, edges = chunk.range, chunk.edges
    calls: Links = [[chunk.name, edge.to] for edge in edges if edge.type == "call"]
    relations = (
        CodeRelations(calls or None, _targets(edges, "import"), None, _targets(edges, "extends"))
        if edges
        else None
    )
    return ChunkRow(
        id=row_id(chunk.chunk_id or ""),
        file_id=file_id,
        file=path,
        chunk_id=chunk.chunk_id,
        start=at.start,
        end=at.end,
        start_line=at.start_line,
        end_line=at.end_line,
        kind=chunk.kind,
        name=chunk.name,
        code_relations=relations,
        meta_v2=ChunkMeta(
            signature=chunk.signature,
            span_hash=chunk.span_hash,
            modifiers=list(chunk.modifiers) or None,
            params=list(chunk.params) or None,
            extracted=chunk.symbol,
        ),
    )


def _targets(edges: Iterable[Edge], type: str) -> Links:
    return [edge.to for edge in edges if edge.type == type] or None
