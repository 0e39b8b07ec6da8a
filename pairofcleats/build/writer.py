"""Writes one mode of a build."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import msgspec

from pairofcleats.artifacts.pieces import (
    BUILD_FORMAT,
    MANIFEST,
    SHARD_TABLES,
    Indexer,
    IndexFolder,
    Piece,
)
from pairofcleats.artifacts.stream import checksum_of, require_file
from pairofcleats.build.base import BaseIndex
from pairofcleats.build.shards import Rows, Shard, encode_rows
from pairofcleats.cache.durable import link_or_copy, sync_files, sync_folder, write_file
from pairofcleats.git.trees import Entry
from pairofcleats.model import File, Outline
from pairofcleats.versions.pointers import Counts

# Shards that earlier builds hold, by key.
Stock = dict[str, tuple[IndexFolder, list[Piece]]]
Read = Callable[[Sequence[Entry]], Iterator[tuple[File, Outline]]]


def file_changes(shards: Sequence[Shard], base: BaseIndex) -> Counter[str]:
    """How many files are added, changed and removed."""
    entries = [e for shard in shards if shard.key not in base.shards for e in shard.entries]
    changes = Counter(
        "changed" if entry.name in base.workspace else "added"
        for entry in entries
        if not base.holds(entry)
    )
    changes["removed"] = len(base.workspace.keys() - {entry.name for entry in entries})
    return changes


def write_index(
    root: Path,
    mode: str,
    indexer: Indexer,
    shards: Sequence[Shard],
    base: BaseIndex,
    stock: Stock,
    read: Read,
) -> Counts:
    """Shards in stock are linked. In the others, only the files that the base lacks are read."""
    folders = [root / f"{table}.parts" for table in SHARD_TABLES] + [(root / MANIFEST).parent]
    for folder in folders:
        folder.mkdir(parents=True)
    fresh = read([e for s in shards if s.key not in stock for e in s.entries if not base.holds(e)])
    # Linking comes first, while the parser's workers start.
    written = {s.key: _link_shard(root, s, *stock[s.key]) for s in shards if s.key in stock}
    for shard in shards:
        if shard.key not in stock:
            rows = [
                base.rows(e) if base.holds(e) else encode_rows(*next(fresh)) for e in shard.entries
            ]
            written[shard.key] = list(_write_shard(root, shard, rows))
    pieces = [piece for shard in shards for piece in written[shard.key]]
    sync_files(
        [root / s.path(table) for s in shards if s.key not in stock for table in SHARD_TABLES]
    )
    totals = {table: sum(p.count or 0 for p in pieces if p.name == table) for table in SHARD_TABLES}
    pieces += [
        _write_meta(root, table, [p for p in pieces if p.name == table]) for table in SHARD_TABLES
    ]
    manifest = {
        "version": 2,
        "buildFormat": BUILD_FORMAT,
        "mode": mode,
        "indexer": indexer,
        "pieces": pieces,
    }
    write_file(root / MANIFEST, [msgspec.json.encode(manifest), b"\n"])
    for folder in (*folders, root):
        sync_folder(folder)
    return Counts(totals["file_meta"], totals["chunk_meta"])


def _link_shard(root: Path, shard: Shard, home: IndexFolder, pieces: list[Piece]) -> list[Piece]:
    for piece in pieces:
        require_file(part := home.part_of(piece))
        link_or_copy(part.path, root / shard.path(piece.name or ""))
    return pieces


def _write_shard(root: Path, shard: Shard, rows: list[Rows]) -> Iterator[Piece]:
    for table, lines in zip(SHARD_TABLES, zip(*rows, strict=True), strict=True):
        text, path = b"".join(lines), shard.path(table)
        (root / path).write_bytes(text)
        yield Piece(
            path, table, text.count(b"\n"), len(text), checksum_of([text]), "jsonl", shard.key
        )


def _write_meta(root: Path, table: str, pieces: list[Piece]) -> Piece:
    meta = {
        "artifact": table,
        "format": "jsonl-sharded",
        "compression": "none",
        "totalRecords": sum(piece.count or 0 for piece in pieces),
        "totalBytes": sum(piece.bytes or 0 for piece in pieces),
        "parts": [{"path": p.path, "records": p.count, "bytes": p.bytes} for p in pieces],
    }
    text, path = msgspec.json.encode(meta) + b"\n", f"{table}.meta.json"
    write_file(root / path, [text])
    return Piece(path, f"{table}_meta", None, len(text), checksum_of([text]), "json")
