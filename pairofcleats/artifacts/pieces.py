"""Which files hold a table, and what the index promises about them."""

import os
from pathlib import Path, PureWindowsPath

from msgspec import Struct

from pairofcleats import jsontext
from pairofcleats.artifacts.stream import Part, read_whole
from pairofcleats.errors import damaged

MANIFEST = "pieces/manifest.json"

_SINGLE_FILES = [
    layout + compression
    for layout in (".jsonl", ".columnar.json", ".json")
    for compression in ("", ".gz", ".zst")
]


class Piece(Struct, frozen=True, gc=False, omit_defaults=True):
    path: str
    name: str | None = None
    count: int | None = None
    bytes: int | None = None
    checksum: str | None = None


class _Manifest(Struct):
    pieces: tuple[Piece, ...] | None = None


class _Shard(Struct):
    path: str
    records: int | None = None


class _TableMeta(Struct, rename="camel"):
    parts: list[_Shard | str]
    total_records: int | None = None


class IndexFolder:
    """One `index-<mode>` folder. Its piece manifest, if any, says which files are current."""

    def __init__(self, root: Path) -> None:
        self.root = root
        manifest = jsontext.read_document(root / MANIFEST, _Manifest)
        self.pieces = (manifest and manifest.pieces) or ()
        self._by_path = {piece.path: piece for piece in self.pieces}

    def listed(self, table: str) -> list[Piece]:
        return [piece for piece in self.pieces if piece.name == table]

    def has(self, table: str) -> bool:
        if self.listed(table) or f"{table}.meta.json" in self._by_path:
            return True
        if table == "chunk_meta_cold" and self.listed("chunk_meta"):
            return False  # Left from an earlier layout: its ids are those of other rows.
        return any((self.root / (table + end)).exists() for end in (".meta.json", *_SINGLE_FILES))

    def parts(self, table: str) -> list[Part]:
        """The files of a table, in row order. None, if the index lacks the table."""
        if not self.has(table):
            return []
        listed = self.listed(table)
        meta = f"{table}.meta.json"
        if meta in self._by_path or (not listed and (self.root / meta).exists()):
            return self._described(meta, listed)
        if listed:
            return [self.part(piece.path) for piece in listed]
        names = (table + end for end in _SINGLE_FILES)
        return [self.part(next(name for name in names if (self.root / name).exists()))]

    def part(self, name: str, records: int | None = None, named_in: str = MANIFEST) -> Part:
        piece = self._by_path.get(name) or Piece(name)
        return Part(
            inside(self.root, name, self.root / named_in),
            piece.bytes,
            piece.checksum,
            piece.count if records is None else records,
        )

    def _described(self, name: str, listed: list[Piece]) -> list[Part]:
        where = self.root / name
        meta = jsontext.parse_document(read_whole(self.part(name)), _TableMeta, where)
        shards = [_Shard(shard) if isinstance(shard, str) else shard for shard in meta.parts]
        parts = [self.part(shard.path, shard.records, name) for shard in shards]
        paths = {shard.path for shard in shards}
        if len(paths) != len(shards):
            raise damaged(where, "it lists a part twice")
        if listed and (odd := paths ^ {piece.path for piece in listed}):
            raise damaged(where, f"it disagrees with {MANIFEST} about {min(odd)}")
        counts = [shard.records for shard in shards if shard.records is not None]
        if len(counts) == len(shards) and meta.total_records not in (None, sum(counts)):
            problem = f"its parts hold {sum(counts)} records, not {meta.total_records}"
            raise damaged(where, problem)
        return parts


def inside(root: Path, name: str, named_in: Path) -> Path:
    """The path `name` under `root`. One that leaves it, by a link too, is refused."""
    path = root / name
    if (
        "\0" in name
        or PureWindowsPath(name).anchor
        or ".." in PureWindowsPath(name).parts
        or not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(root))
    ):
        raise damaged(named_in, f'the path "{name}" leads outside {root}')
    return path
