"""The `IndexReader` for an index on disk."""

import re
from collections.abc import Iterator, Sequence, Set
from functools import cached_property
from pathlib import Path

from pairofcleats import jsontext
from pairofcleats.artifacts.pieces import IndexFolder
from pairofcleats.artifacts.rows import ChunkRow, ColdRow, FileRow, RelationsRow
from pairofcleats.artifacts.stream import checksum_of, require_file, stored_blocks
from pairofcleats.artifacts.tables import Selection, Table
from pairofcleats.errors import NoIndex
from pairofcleats.model import Edge, File, Outline

_REQUIRED = ("file_meta", "chunk_meta")

_ABSOLUTE = re.compile(r"/|\\\\|[A-Za-z]:[/\\]")


class ArtifactReader:
    """`file_edges` also reads the imports of whole files, which are in a table of their own."""

    def __init__(self, root: Path, *, file_edges: bool) -> None:
        self._tables = (*_REQUIRED, "chunk_meta_cold", *["file_relations"] * file_edges)
        self._folder = IndexFolder(root)
        for table in _REQUIRED:
            if not self._folder.has(table):
                raise NoIndex(f"{root} has no {table} artifact. Build the index again.")

    def content_hash(self) -> str:
        """A digest of all that a diff can read here."""
        return jsontext.digest(
            [
                [
                    part.checksum or checksum_of(stored_blocks(part))
                    for part in self._folder.parts(table)
                ]
                for table in self._tables
            ]
        )

    def seals(self) -> Set[str]:
        """One seal for the whole index, if the manifest has checksums for all that a diff reads."""
        checksums = {}
        for table in filter(self._folder.has, self._tables):
            pieces = self._folder.listed(table)
            if not pieces or not all(piece.checksum for piece in pieces):
                return frozenset()
            for piece in pieces:
                require_file(self._folder.part(piece.path))
            checksums[table] = [piece.checksum for piece in pieces]
        return {jsontext.digest(checksums)}

    def files(self, skip: Set[str]) -> Sequence[File]:
        return [] if skip else list(self._files.values())

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        # Rows come in any order, so no file is complete before the last shard has been read.
        rows: dict[str, list[ChunkRow]] = {file.path: [] for file in files}
        if rows:
            self._collect(rows)
            self._add_cold_fields(rows)
        edges = self._file_edges(rows.keys())
        for file in files:
            chunks = [row.to_chunk() for row in rows.pop(file.path)]
            yield Outline(chunks, edges.get(file.path, ()))

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        return files

    @cached_property
    def _files(self) -> dict[int, File]:
        table = Table(self._folder.parts("file_meta"), FileRow)
        files: dict[int, File] = {}
        paths: set[str] = set()
        for row in table:
            if row.id in files or row.file in paths:
                raise table.fault(f'the id {row.id} or the file "{row.file}" is listed twice')
            if _ABSOLUTE.match(row.file):
                raise table.fault("a file's path is absolute")
            files[row.id] = row.to_file()
            paths.add(row.file)
        return files

    def _collect(self, rows: dict[str, list[ChunkRow]]) -> None:
        known = {file.path for file in self._files.values()}
        unwanted = {id for id, file in self._files.items() if file.path not in rows}
        selection = Selection("fileId", lambda id: id not in unwanted)
        table = Table(self._folder.parts("chunk_meta"), ChunkRow, selection)
        for row in table:
            path = self._files[row.file_id].path if row.file_id in self._files else row.file
            if path not in known:
                raise table.fault(f"chunk {row.id} belongs to no file in file_meta")
            if path in rows:
                rows[path].append(row)

    def _file_edges(self, paths: Set[str]) -> dict[str, tuple[Edge, ...]]:
        if not paths or "file_relations" not in self._tables:
            return {}
        table = Table(self._folder.parts("file_relations"), RelationsRow)
        return {row.file: row.edges() for row in table if row.file in paths}

    def _add_cold_fields(self, rows: dict[str, list[ChunkRow]]) -> None:
        if parts := self._folder.parts("chunk_meta_cold"):
            by_id = {row.id: row for of_file in rows.values() for row in of_file}
            for cold in Table(parts, ColdRow, Selection("id", by_id.__contains__)):
                by_id[cold.id].absorb(cold)
