"""The `IndexReader` for an index on disk."""

import os
import re
from collections.abc import Callable, Iterator, Sequence, Set
from functools import cached_property, partial
from pathlib import Path

from pairofcleats import jsontext
from pairofcleats.artifacts.pieces import IndexFolder, Piece
from pairofcleats.artifacts.rows import ChunkRow, ColdRow, FileRow, RelationsRow
from pairofcleats.artifacts.stream import Part, checksum_of, require_file, stored_blocks
from pairofcleats.artifacts.tables import Selection, Table
from pairofcleats.errors import NoIndex
from pairofcleats.forks import Ahead
from pairofcleats.model import File, Outline

_REQUIRED = ("file_meta", "chunk_meta")
_LARGE = 1 << 20

_ABSOLUTE = re.compile(r"/|\\\\|[A-Za-z]:[/\\]")


class ArtifactReader:
    """`file_edges` also reads the imports of whole files, which are in a table of their own."""

    def __init__(self, root: Path, *, file_edges: bool) -> None:
        self._folder = folder = IndexFolder(root)
        self.is_own, self.indexer = folder.is_own, folder.indexer
        self._tables = (*_REQUIRED, "chunk_meta_cold", *["file_relations"] * file_edges)
        self._homes: dict[str, _FileGroup] = {}
        for table in _REQUIRED:
            if not folder.has(table):
                raise NoIndex(f"{root} has no {table} artifact. Build the index again.")

    def content_hash(self) -> str:
        """A digest of all that a diff can read here."""
        if self._folder.is_own:
            return jsontext.digest(list(self._shards))
        tables = (self._folder.parts(table) for table in self._tables)
        return jsontext.digest(
            [[p.checksum or checksum_of(stored_blocks(p)) for p in parts] for parts in tables]
        )

    def seals(self) -> Set[str]:
        """One for each shard of our own indexes. Of the Node tool's, one for the whole, or none."""
        if self._folder.is_own:
            return self._shards.keys()
        checksums = {}
        for table in filter(self._folder.has, self._tables):
            pieces = self._folder.listed(table)
            if not pieces or not all(piece.checksum for piece in pieces):
                return frozenset()
            for piece in pieces:
                require_file(self._folder.part_of(piece))
            checksums[table] = [piece.checksum for piece in pieces]
        return {jsontext.digest(checksums)}

    def files(self, skip: Set[str]) -> Sequence[File]:
        if self._folder.is_own:
            shards = (pieces for seal, pieces in self._shards.items() if seal not in skip)
            groups = [_FileGroup(partial(self._parts_of_shard, pieces)) for pieces in shards]
        else:
            groups = (
                []
                if skip and not self.seals().isdisjoint(skip)
                else [_FileGroup(self._parts_of_index)]
            )
        self._homes |= {file.path: group for group in groups for file in group.files.values()}
        return [file for group in groups for file in group.files.values()]

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        if not files:
            return iter(())
        if self.is_own or sum(p.size or 0 for p in self._parts_of_index("chunk_meta")) < _LARGE:
            return self._outlines(files)
        # All of the index has to be scanned. A child does that for one side, and this process for
        # the other at the same time.
        if Ahead.is_busy():
            return iter(list(self._outlines(files)))
        return _when_needed(Ahead(lambda: list(self._outlines(files)), list[Outline]))

    def _outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        wanted: dict[_FileGroup, set[str]] = {}
        for file in files:
            wanted.setdefault(self._homes[file.path], set()).add(file.path)
        ready: dict[str, Callable[[], Outline]] = {}
        for file in files:
            if file.path not in ready:
                group = self._homes[file.path]
                ready |= group.read(wanted.pop(group))
            yield ready.pop(file.path)()

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        return files

    @cached_property
    def _shards(self) -> dict[str, list[Piece]]:
        shards = self._folder.shards().values()
        return {
            " ".join([p.checksum or os.urandom(8).hex() for p in shard]): shard for shard in shards
        }

    def _parts_of_shard(self, pieces: list[Piece], table: str) -> list[Part]:
        return [self._folder.part_of(piece) for piece in pieces if piece.name == table]

    def _parts_of_index(self, table: str) -> list[Part]:
        return self._folder.parts(table) if table in self._tables else []


class _FileGroup:
    """Files whose rows are stored together: one shard of ours, or a whole Node tool index."""

    def __init__(self, parts: Callable[[str], list[Part]]) -> None:
        self._parts = parts
        self.files: dict[int, File] = {}
        table = Table(parts("file_meta"), FileRow)
        paths: set[str] = set()
        for row in table:
            if row.id in self.files or row.file in paths:
                raise table.fault(f'the id {row.id} or the file "{row.file}" is listed twice')
            if not row.blob_id and _ABSOLUTE.match(row.file):
                raise table.fault("a file's path is absolute")
            self.files[row.id] = row.to_file()
            paths.add(row.file)

    def read(self, paths: Set[str]) -> dict[str, Callable[[], Outline]]:
        """Rows come in any order, so no file is complete before the group has been read."""
        unwanted = {id for id, file in self.files.items() if file.path not in paths}
        selection = Selection("fileId", lambda id: id not in unwanted)
        rows: dict[str, list[ChunkRow]] = {path: [] for path in paths}
        known = {file.path for file in self.files.values()}
        table = Table(self._parts("chunk_meta"), ChunkRow, selection)
        for row in table:
            path = self.files[row.file_id].path if row.file_id in self.files else row.file
            if path not in known:
                raise table.fault(f"chunk {row.id} belongs to no file in file_meta")
            if path in rows:
                rows[path].append(row)
        if parts := self._parts("chunk_meta_cold"):
            by_id = {row.id: row for of_file in rows.values() for row in of_file}
            for cold in Table(parts, ColdRow, Selection("id", by_id.__contains__)):
                by_id[cold.id].absorb(cold)
        relations = Table(self._parts("file_relations"), RelationsRow, selection)
        rest = {row.file: row for row in relations if row.file in paths}
        return {path: partial(_outline, rows[path], rest.get(path)) for path in paths}


def _when_needed(outlines: Ahead[list[Outline]]) -> Iterator[Outline]:
    yield from outlines.get()


def _outline(rows: list[ChunkRow], rest: RelationsRow | None) -> Outline:
    chunks = [row.to_chunk() for row in rows]
    return rest.to_outline(chunks) if rest else Outline(chunks)
