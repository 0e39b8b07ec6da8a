"""One version's files, which are read only when they are asked for."""

from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from functools import cached_property

from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import CodeFile
from pairofcleats.model import File, IndexReader, Searchable, TextSearch

# Costs are in files parsed. A search costs this share of all files.
_COST_OF_ASKING = 2
_COST_OF_A_SEARCH = 1 / 200
# Once the work so far comes to this share of reading everything, the rest is read in one go.
_SHARE = 0.6
# So few files are read sooner than they are searched.
_FEW = 6


class Shelf:
    """The files of one reader, and those of them that have been read."""

    def __init__(self, reader: IndexReader, listed: Searchable) -> None:
        self.files = listed.files
        # A file that is read as text has no names, so the graph may take it by its ending.
        self.chosen = {p: name for p, name in listed.languages.items() if catalog.is_code(name)}
        self.can_search = listed.search is not None
        self._reader = reader
        self._searcher = listed.search
        self._read: dict[str, CodeFile] = {}
        self._cost = 0.0
        self._matches: dict[bytes, Set[str]] = {}
        self._holders: dict[str, Set[str]] = {}

    @cached_property
    def code(self) -> list[str]:
        return catalog.code_among(self.files, self.chosen)

    def read(self, paths: Iterable[str]) -> Mapping[str, CodeFile]:
        """All that have been read, these among them."""
        wanted = (path for path in paths if path not in self._read and path in self.files)
        if unread := [path for path in wanted if is_source(path, self.chosen.get(path))]:
            self._cost += len(unread) + _COST_OF_ASKING
            if self._is_spent:
                unread += [path for path in self.code if path not in self._read]
            files = [self.files[path] for path in sorted(set(unread))]
            for file, outline in zip(files, self._reader.outlines(files), strict=True):
                self._read[file.path] = CodeFile(file.path, outline, self.chosen.get(file.path))
        return self._read

    @property
    def _is_spent(self) -> bool:
        return self._cost > 100 and self._cost > _SHARE * len(self.code) + 100

    @cached_property
    def _search(self) -> TextSearch | None:
        return self._searcher(self.code) if self._searcher and self.code else None

    def holding(self, texts: Collection[str]) -> Set[str]:
        return self._search.holding(texts) if self._search else set(self.code)

    def matching(self, pattern: bytes) -> Set[str]:
        if pattern not in self._matches:
            found = self._search.matching(pattern) if self._search else set(self.code)
            self._matches[pattern] = found
        return self._matches[pattern]

    def declaring(self, name: str) -> Set[str]:
        if name not in self._holders:
            self._cost += _COST_OF_A_SEARCH * len(self.code)
            if self._is_spent or not self.can_search:
                declared, opaque = self._declared
                return declared.get(name, set()) | opaque
            self._holders[name] = self.holding([name])
        return self._holders[name]

    @cached_property
    def _declared(self) -> tuple[dict[str, set[str]], set[str]]:
        """The files that declare each name, and those that may declare any."""
        declared: dict[str, set[str]] = {}
        files = self.read(self.code).values()
        for file in files:
            for name in {part for full in file.named for part in full.split(".")} | file.binds(""):
                declared.setdefault(name, set()).add(file.path)
        return declared, {file.path for file in files if file.opaque}


class Codebase:
    """Its `own` files, and those in `common` with another version, less the `others` of that."""

    def __init__(self, own: Shelf, common: Shelf, others: Set[str]) -> None:
        self._own = own
        self._common = common
        self._absent = others - own.files.keys()
        self.changed: Set[str] = own.files.keys()
        self.can_search = common.can_search
        shared = common.chosen.keys() - own.files.keys() - self._absent
        self._chosen = {path: common.chosen[path] for path in shared} | own.chosen
        self._families: dict[str, list[str]] = {}
        self._files: dict[str, CodeFile | None] = {}
        self._declaring: dict[tuple[int, str], tuple[Sequence[str], list[CodeFile]]] = {}

    @cached_property
    def paths(self) -> Set[str]:
        if not self._absent and all(path in self._common.files for path in self.changed):
            return self._common.files.keys()
        return {*self._common.files, *self.changed} - self._absent

    def language_of(self, path: str) -> str:
        return self._chosen.get(path) or catalog.language_of(path)

    def paths_in(self, family: str) -> Sequence[str]:
        if family not in self._families:
            self._families[family] = sorted(catalog.code_among(self.paths, self._chosen, family))
        return self._families[family]

    def everything(self) -> list[CodeFile]:
        """In path order."""
        return self.read(sorted(self.paths))

    def get(self, path: str) -> CodeFile | None:
        if path not in self._files:
            self.read([path])
        return self._files[path]

    def read(self, paths: Iterable[str]) -> list[CodeFile]:
        paths = list(paths)
        if new := [path for path in paths if path not in self._files]:
            shared = [path for path in new if path not in self.changed and path not in self._absent]
            own, common = self._own.read(new), self._common.read(shared)
            self._files |= {path: own.get(path) for path in new}
            self._files |= {path: common.get(path) for path in shared}
        return [file for path in paths if (file := self._files[path])]

    def holding(self, texts: Collection[str]) -> Set[str]:
        return (
            {*self.changed, *self._common.holding(texts)} - self._absent if texts else frozenset()
        )

    def matching(self, pattern: bytes) -> Set[str]:
        return {*self.changed, *self._common.matching(pattern)} - self._absent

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
    return Codebase(_shelf(reader, ()), _shelf(reader, reader.files(frozenset())), frozenset())


def two_versions(
    before: IndexReader, after: IndexReader, listed: Searchable | None
) -> tuple[Codebase, Codebase]:
    """They share what they have alike. `listed` has all files of `after`."""
    old = {file.path: file for file in before.files(after.seals())}
    new = {file.path: file for file in after.files(before.seals())}
    for path in old.keys() & new.keys():
        if old[path].blob_id and old[path].blob_id == new[path].blob_id:
            del old[path], new[path]
    common = Shelf(after, listed) if listed else _shelf(after, after.files(frozenset()))
    return (
        Codebase(_shelf(before, old.values()), common, new.keys()),
        Codebase(_shelf(after, new.values()), common, frozenset()),
    )


def _shelf(reader: IndexReader, files: Iterable[File]) -> Shelf:
    by_path = {file.path: file for file in files}
    languages = {path: file.language for path, file in by_path.items() if file.language}
    return Shelf(reader, Searchable(by_path, languages))


def is_source(path: str, chosen: str | None = None) -> bool:
    language = chosen or catalog.language_of(path)
    return catalog.governing(language) is not None or catalog.is_manifest(language)
