"""One version's files, which are read only when they are asked for."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from functools import cached_property

from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import CodeFile
from pairofcleats.model import File, IndexReader, TextSearch

Searcher = Callable[[Mapping[str, str]], TextSearch]

# To read a file by itself, or to search once, costs as much as this many more files in a batch.
_COST_OF_ASKING = 2
_FILES_A_SEARCH = 1 / 200
# Once the work so far comes to this share of reading everything, the rest is read in one go.
_SHARE = 0.6
# So few files are read sooner than they are searched.
_FEW = 6


class Shelf:
    """The files of one reader that are code."""

    def __init__(
        self, reader: IndexReader, files: Iterable[File], searcher: Searcher | None
    ) -> None:
        self.files = {file.path: file for file in files}
        self._reader = reader
        self._searcher = searcher
        self._read: dict[str, CodeFile] = {}
        self._cost = 0.0
        self._matches: dict[bytes, Set[str]] = {}
        self.can_search = searcher is not None
        self._holders: dict[str, Set[str]] = {}

    @cached_property
    def families(self) -> dict[str, list[str]]:
        """The paths of code, by the folder in `languages` that knows it."""
        families: dict[str, list[str]] = {}
        for path, file in self.files.items():
            if family := catalog.family_of(path, file.ext):
                families.setdefault(family, []).append(path)
        return families

    @cached_property
    def _code(self) -> list[str]:
        return [path for paths in self.families.values() for path in paths]

    def read(self, paths: Iterable[str]) -> Mapping[str, CodeFile]:
        """All that have been read, these among them."""
        if unread := [p for p in paths if p not in self._read and p in self.files and is_source(p)]:
            self._cost += len(unread) + _COST_OF_ASKING
            if self._is_spent:
                unread += [path for path in self._code if path not in self._read]
            files = [self.files[path] for path in sorted(set(unread))]
            for file, outline in zip(files, self._reader.outlines(files), strict=True):
                self._read[file.path] = CodeFile(file.path, outline)
        return self._read

    @property
    def _is_spent(self) -> bool:
        return self._cost > _SHARE * len(self.files) + 100

    @cached_property
    def _search(self) -> TextSearch | None:
        ids = {path: self.files[path].blob_id or "" for path in self._code}
        return self._searcher(ids) if self._searcher and ids else None

    def holding(self, texts: Collection[str]) -> Set[str]:
        return self._search.holding(texts) if self._search else set(self._code)

    def matching(self, pattern: bytes) -> Set[str]:
        if pattern not in self._matches:
            found = self._search.matching(pattern) if self._search else set(self._code)
            self._matches[pattern] = found
        return self._matches[pattern]

    def declaring(self, name: str) -> Set[str]:
        if name not in self._holders:
            self._cost += _FILES_A_SEARCH * len(self.files)
            if self._is_spent or not self._searcher:
                declared, opaque = self._declared
                return declared.get(name, frozenset()) | opaque
            self._holders[name] = self.holding([name])
        return self._holders[name]

    @cached_property
    def _declared(self) -> tuple[dict[str, set[str]], set[str]]:
        """The files that declare each name, and those that may declare any."""
        declared: dict[str, set[str]] = {}
        files = self.read(self._code).values()
        for file in files:
            for name in {part for full in file.named for part in full.split(".")} | file.binds(""):
                declared.setdefault(name, set()).add(file.path)
        return declared, {file.path for file in files if file.opaque}


class Codebase:
    """Its `own` files, and those that it has in `common` with another version."""

    def __init__(self, own: Shelf, common: Shelf) -> None:
        self._own = own
        self._common = common
        self._families: dict[str, list[str]] = {}
        self._declaring: dict[tuple[int, str], tuple[Sequence[str], list[CodeFile]]] = {}

    @cached_property
    def paths(self) -> Set[str]:
        return self._common.files.keys() | self._own.files.keys()

    @property
    def changed(self) -> Set[str]:
        return self._own.files.keys()

    @property
    def can_search(self) -> bool:
        return self._common.can_search

    def paths_in(self, family: str) -> Sequence[str]:
        if family not in self._families:
            shelves = self._own, self._common
            self._families[family] = sorted(p for s in shelves for p in s.families.get(family, ()))
        return self._families[family]

    def everything(self) -> list[CodeFile]:
        """In path order."""
        return self.read(sorted(self.paths))

    def get(self, path: str) -> CodeFile | None:
        return (self._own if path in self._own.files else self._common).read([path]).get(path)

    def read(self, paths: Iterable[str]) -> list[CodeFile]:
        paths = list(paths)
        own, common = self._own.read(paths), self._common.read(paths)
        return [file for path in paths if (file := own.get(path) or common.get(path))]

    def holding(self, texts: Collection[str]) -> Set[str]:
        return {*self.changed, *self._common.holding(texts)} if texts else frozenset()

    def matching(self, pattern: bytes) -> Set[str]:
        return {*self.changed, *self._common.matching(pattern)}

    def declaring(self, paths: Sequence[str], name: str) -> list[CodeFile]:
        if len(paths) <= _FEW:
            return self.read(paths)
        name = name.rpartition(".")[2]
        if (id(paths), name) not in self._declaring:
            found = self._common.declaring(name) | self._own.declaring(name)
            # Keeping `paths` keeps its id from being used again.
            self._declaring[id(paths), name] = paths, self.read(filter(found.__contains__, paths))
        return self._declaring[id(paths), name][1]


def one_version(reader: IndexReader) -> Codebase:
    return Codebase(Shelf(reader, reader.files(frozenset()), None), Shelf(reader, (), None))


def two_versions(
    before: IndexReader, after: IndexReader, searcher: Searcher | None
) -> tuple[Codebase, Codebase]:
    """They share what they have alike. `searcher` is for the files of `after`."""
    old = {file.path: file for file in before.files(before.seals() & after.seals())}
    new = {file.path: file for file in after.files(before.seals() & after.seals())}
    for path in [
        p for p, f in old.items() if f.blob_id and f.blob_id == new.get(p, File(p)).blob_id
    ]:
        del old[path], new[path]
    common = Shelf(after, (f for f in after.files(frozenset()) if f.path not in new), searcher)
    return (
        Codebase(Shelf(before, old.values(), None), common),
        Codebase(Shelf(after, new.values(), None), common),
    )


def is_source(path: str) -> bool:
    return catalog.governing(catalog.language_of(path)) is not None
