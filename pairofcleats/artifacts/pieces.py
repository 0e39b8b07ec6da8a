"""Which files hold a table, and what the index promises about them."""

import os
import re
from functools import cached_property
from pathlib import Path

from msgspec import Struct, structs

from pairofcleats import jsontext
from pairofcleats.artifacts.stream import Part, read_whole
from pairofcleats.errors import damaged, too_new

MANIFEST = "pieces/manifest.json"
BUILD_FORMAT = 1

SHARD_TABLES = ("file_meta", "chunk_meta", "file_relations")

# A NUL, a root, a drive or a step up, as either kind of system writes them.
_ESCAPES = re.compile(r"\0|^[/\\]|^.:|(^|[/\\])\.\.($|[/\\])")

_SINGLE_FILES = [
    layout + compression
    for layout in (".jsonl", ".columnar.json", ".json")
    for compression in ("", ".gz", ".zst")
]


class Piece(Struct, frozen=True, gc=False, omit_defaults=True):
    """In the product's own indexes, the pieces that hold the same files share a `shard` key."""

    path: str
    name: str | None = None
    count: int | None = None
    bytes: int | None = None
    checksum: str | None = None
    format: str | None = None
    shard: str | None = None


class Indexer(Struct, frozen=True, omit_defaults=True):
    """What decides the rows of one of the product's own indexes, apart from the files."""

    extractor: str
    exclude: tuple[str, ...] | None
    languages: tuple[tuple[str, str], ...] = ()

    @property
    def config_hash(self) -> str:
        mapped = {"languages": self.languages} if self.languages else {}
        return jsontext.digest({"extractor": self.extractor, "exclude": self.exclude, **mapped})


# Release 0.4.0 recorded only the hash, and this was its extractor.
FIRST_INDEXER = Indexer("1.bdfd763603df70a4", None)


class _Manifest(Struct, rename="camel"):
    indexer: Indexer = FIRST_INDEXER
    pieces: tuple[Piece, ...] | None = None
    build_format: int | None = None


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
        self.is_own = bool(manifest and manifest.build_format)
        self.indexer = manifest.indexer if manifest and self.is_own else None
        if manifest and (manifest.build_format or 0) > BUILD_FORMAT:
            raise too_new(root / MANIFEST, manifest.build_format, BUILD_FORMAT)

    @cached_property
    def _by_path(self) -> dict[str, Piece]:
        return {piece.path: piece for piece in self.pieces}

    def shards(self) -> dict[str, list[Piece]]:
        """Of one of the product's own indexes: each shard's pieces, in path order."""
        shards: dict[str, list[Piece]] = {}
        for piece in self.pieces:
            if piece.shard or piece.name in SHARD_TABLES:
                shards.setdefault(piece.shard or "", []).append(piece)
        if not self.pieces:
            raise damaged(self.root / MANIFEST, "it lists no pieces")
        for key, pieces in shards.items():
            if not key or tuple(piece.name for piece in pieces) != SHARD_TABLES:
                raise damaged(self.root / MANIFEST, f"{pieces[0].path} is in no whole shard")
        return shards

    def part_of(self, piece: Piece, named_in: str = MANIFEST) -> Part:
        path = inside(self.root, piece.path, self.root / named_in)
        return Part(path, piece.bytes, piece.checksum, piece.count)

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
        part = self.part_of(self._by_path.get(name) or Piece(name), named_in)
        return part if records is None else structs.replace(part, records=records)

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
    if _ESCAPES.search(name) or (_has_link(root, name) and not _really_inside(path, root)):
        raise damaged(named_in, f'the path "{name}" leads outside {root}')
    return path


def _has_link(root: Path, name: str) -> bool:
    path = str(root)
    return any(os.path.islink(path := f"{path}/{step}") for step in name.split("/"))


def _really_inside(path: Path, root: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(root))
