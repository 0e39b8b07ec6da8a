"""The `IndexReader` for a source tree, which parses files only when asked for them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import tee
from operator import itemgetter

from pairofcleats.extract.text import outlined_text
from pairofcleats.git.trees import SUBMODULE, Entry, Tree
from pairofcleats.languages.catalog import mode_of, prose_among
from pairofcleats.model import File, IndexReader, Outline
from pairofcleats.versions.parsing import Parser, Read, describe


class TreeReader:
    def __init__(
        self,
        tree: Tree,
        mode: str,
        parser: Parser,
        is_excluded: Callable[[str], bool],
        records: Callable[[], Sequence[str]],
        seals: Callable[[], Set[str]],
    ) -> None:
        self._tree = tree
        self._mode = mode
        self._parser = parser
        self._is_excluded = is_excluded
        self._records = records
        self._seals = seals
        # The paths that are not valid Unicode, by the names that they go by.
        self._odd_paths: dict[str, str] = {}
        self._described: dict[str, File] = {}
        self._paired: tuple[Set[str], Iterator[Read]] = frozenset(), iter(())

    def seals(self) -> Set[str]:
        """Each file is its own seal: its path and its blob id."""
        return self._seals()

    def files(self, skip: Set[str]) -> Sequence[File]:
        listing = self.listing(sorted(self._seals() - skip) if skip else self._records())
        return list(listing.values())

    def listing(self, records: Iterable[str]) -> "Listing":
        by_path = {record[record.index("\t") + 1 :]: record for record in records}
        for path in [each for each in by_path if not each.isascii()]:
            name = Entry.parse(by_path[path]).name
            by_path[name] = by_path.pop(path)
            self._odd_paths[name] = path
        chosen, is_excluded = _languages(by_path), self._is_excluded
        prose = set(prose_among(by_path)) - chosen.keys()
        prose |= {path for path, name in chosen.items() if mode_of(path, name) == "prose"}
        unwanted = by_path.keys() - prose if self._mode == "prose" else prose
        for path in {*unwanted, *filter(is_excluded, by_path)}:
            del by_path[path]
        return Listing(by_path)

    def pair_with(self, newer: "TreeReader", pairs: Sequence[tuple[File, File]]) -> None:
        """Both will next be asked for these files in this order, and only to compare them."""
        rows = [(self._entry(old), newer._entry(new)) for old, new in pairs]
        rows = [row for row in rows if SUBMODULE not in (row[0].mode, row[1].mode)]
        sides = tee(self._parser.read_rows([self._tree, newer._tree], rows))
        for at, reader in enumerate((self, newer)):
            reader._paired = {row[at].name for row in rows}, map(itemgetter(at), sides[at])

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        (paths, paired), self._paired = self._paired, (frozenset(), iter(()))
        alone = self._parser.read(
            self._tree, [self._entry(f) for f in files if f.path not in paths]
        )
        return (self._note(*next(paired if file.path in paths else alone)) for file in files)

    def describe(self, files: Sequence[File]) -> Sequence[File]:
        unread = [self._entry(file) for file in files if file.path not in self._described]
        unread = [entry for entry in unread if entry.mode != SUBMODULE]
        for entry, blob in zip(unread, self._tree.blobs(unread), strict=True):
            self._described[entry.name] = describe(entry, blob.sha256, blob.size)
        return [self._described.get(file.path, file) for file in files]

    def texts(self, paths: Sequence[str]) -> Iterator[tuple[str, Outline, str]]:
        files = self.listing(self._records())
        found = [
            files[path] for path in paths if path in files and files[path].git_mode != SUBMODULE
        ]
        outlines, blobs = self.outlines(found), self._tree.blobs(list(map(self._entry, found)))
        for file, outline, blob in zip(found, outlines, blobs, strict=True):
            yield file.path, outline, outlined_text(outline, blob.data)

    def _entry(self, file: File) -> Entry:
        path = self._odd_paths.get(file.path, file.path)
        return Entry(file.git_mode or "", file.blob_id or "", path, file.language)

    def _note(self, file: File, outline: Outline) -> Outline:
        self._described[file.path] = file
        return outline


class Listing(Mapping[str, File]):
    """Makes a `File` only when it is asked for, as few of a large repository's ever are."""

    def __init__(self, records: dict[str, str]) -> None:
        self._records = records

    def __getitem__(self, path: str) -> File:
        return describe(Entry.parse(self._records[path]), None, None)

    def __contains__(self, path: object) -> bool:
        return path in self._records

    def __iter__(self) -> Iterator[str]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    @property
    def languages(self) -> dict[str, str]:
        return _languages(self._records)

    def blob_ids(self, paths: Iterable[str]) -> dict[str, str]:
        records = self._records
        return {
            path: (record := records[path])[record.index(" ", 7) + 1 : record.index("\t")]
            for path in paths
        }


def _languages(records: Mapping[str, str]) -> dict[str, str]:
    marked = (path for path, record in records.items() if record.startswith("blob:", 7))
    return {path: Entry.parse(records[path]).language or "" for path in marked}


def pair_up(before: IndexReader, after: IndexReader, pairs: Sequence[tuple[File, File]]) -> None:
    if isinstance(before, TreeReader) and isinstance(after, TreeReader):
        before.pair_with(after, pairs)
