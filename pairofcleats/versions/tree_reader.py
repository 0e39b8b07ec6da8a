"""The `IndexReader` for a source tree, which parses files only when asked for them."""

from collections.abc import Callable, Iterator, Sequence, Set

from pairofcleats.extract.text import outlined_text
from pairofcleats.git.trees import SUBMODULE, Entry, Tree
from pairofcleats.languages.catalog import mode_of
from pairofcleats.model import File, Outline
from pairofcleats.versions.parsing import Parser, describe


class TreeReader:
    def __init__(
        self, tree: Tree, mode: str, parser: Parser, is_excluded: Callable[[str], bool]
    ) -> None:
        self._tree = tree
        self._mode = mode
        self._parser = parser
        self._is_excluded = is_excluded
        self._entries: dict[str, Entry] = {}
        self._described: dict[str, File] = {}

    def seals(self) -> Set[str]:
        """Each file is its own seal: its path and its blob id."""
        return set(self._tree.records)

    def files(self, skip: Set[str]) -> Sequence[File]:
        listed = (Entry.parse(record) for record in self._tree.records if record not in skip)
        chosen = {
            entry.name: entry
            for entry in listed
            if mode_of(entry.path) == self._mode and not self._is_excluded(entry.name)
        }
        self._entries |= chosen
        return [describe(entry, None, None) for entry in chosen.values()]

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        results = self._parser.read(self._tree, [self._entries[file.path] for file in files])
        return (self._note(file, outline) for file, outline in results)

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        unread = [self._entries[file.path] for file in files if file.path not in self._described]
        unread = [entry for entry in unread if entry.mode != SUBMODULE]
        for entry, blob in zip(unread, self._tree.blobs(unread), strict=True):
            self._described[entry.name] = describe(entry, blob.sha256, blob.size)
        return [self._described.get(file.path, file) for file in files]

    def texts(self, paths: Sequence[str]) -> Iterator[tuple[str, Outline, str]]:
        files = {file.path: file for file in self.files(frozenset())}
        found = [path for path in paths if path in files and self._entries[path].mode != SUBMODULE]
        outlines = self.outlines([files[path] for path in found])
        blobs = self._tree.blobs([self._entries[path] for path in found])
        for path, outline, blob in zip(found, outlines, blobs, strict=True):
            yield path, outline, outlined_text(outline, blob.data)

    def _note(self, file: File, outline: Outline) -> Outline:
        self._described[file.path] = file
        return outline
