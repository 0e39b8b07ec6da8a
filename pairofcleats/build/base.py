"""An earlier build, from which a new one takes whatever has not changed."""

import re
from collections import defaultdict
from collections.abc import Set
from pathlib import Path

from pairofcleats.artifacts.pieces import Piece
from pairofcleats.artifacts.rows import FileRow
from pairofcleats.artifacts.stream import stored_blocks
from pairofcleats.artifacts.tables import Table
from pairofcleats.artifacts.verify import listed_folder
from pairofcleats.build.shards import Rows, row_id, source_of
from pairofcleats.git.trees import REGULAR, Entry

_OWNER = (rb'\{"id":(\d+),', rb'\{"id":\d+,"fileId":(\d+),', rb'\{"fileId":(\d+),')


class BaseIndex:
    """One mode of it. Of the shards that are not `wanted` whole, it knows each file."""

    def __init__(self, root: Path | None, wanted: Set[str]) -> None:
        self.shards: dict[str, list[Piece]] = {}
        self.workspace: dict[str, str] = {}
        self._homes: dict[str, str] = {}
        self._open: tuple[str, list[defaultdict[int, bytes]]] = "", []
        if root is None:
            return
        self.folder = listed_folder(root)
        self.shards = self.folder.shards()
        for key in self.shards.keys() - wanted:
            for row in Table([self.folder.part_of(self.shards[key][0])], FileRow):
                self.workspace[row.file] = source_of(
                    Entry(row.git_mode or REGULAR, row.blob_id or "", row.file, row.read_as)
                )
                self._homes[row.file] = key

    def holds(self, entry: Entry) -> bool:
        return self.workspace.get(entry.name) == source_of(entry)

    def rows(self, entry: Entry) -> Rows:
        """A file's lines as they stand. Ask in path order: only one shard is held at a time."""
        key = self._homes[entry.name]
        if key != self._open[0]:
            self._open = key, list(map(self._lines_by_file, self.shards[key], _OWNER))
        files, chunks, rest = (table[row_id(entry.name)] for table in self._open[1])
        return files, chunks, rest

    def _lines_by_file(self, piece: Piece, owner: bytes) -> defaultdict[int, bytes]:
        lines: defaultdict[int, list[bytes]] = defaultdict(list)
        text = b"".join(stored_blocks(self.folder.part_of(piece)))
        for match in re.finditer(owner + rb"[^\n]*\n", text):
            lines[int(match[1])].append(match[0])
        return defaultdict(bytes, {id: b"".join(group) for id, group in lines.items()})
