"""One version's source files, with their outlines ready for look-up."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Self

from pairofcleats.extract.languages import DATA, LANGUAGES, language_of
from pairofcleats.model import MODULE, Chunk, File, Import, IndexReader, Outline


class Source:
    """One file. It is `opaque` if the extractor may have missed some of what it defines."""

    def __init__(self, path: str, outline: Outline) -> None:
        self.path = path
        self.language = language_of(path)
        self.outline = outline
        self.opaque = bool(outline.parse_error) or not outline.chunks
        self._binds: dict[str, set[str]] = {}

    def may_hide(self, name: str) -> bool:
        """Whether it might have a top-level name that we cannot see."""
        words = self.outline.words
        return "__getattr__" in self.named or (self.opaque and (words is None or name in words))

    @cached_property
    def named(self) -> dict[str, list[Chunk]]:
        named: dict[str, list[Chunk]] = {}
        for chunk in self.outline.chunks:
            named.setdefault(chunk.name or "", []).append(chunk)
        return named

    @cached_property
    def _members(self) -> dict[str, dict[str, None]]:
        members: dict[str, dict[str, None]] = {}
        for chunk in self.outline.chunks:
            if chunk.symbol and chunk.name and chunk.name != MODULE:
                parent = chunk.symbol.parent
                members.setdefault(parent, {})[chunk.name[len(parent) + bool(parent) :]] = None
        return members

    def members(self, parent: str) -> Iterable[str]:
        """The own names of a symbol's members, or with no name, of the top-level symbols."""
        return self._members.get(parent, ())

    def binds(self, scope: str) -> set[str]:
        """The names that a scope assigns without defining them, as `b` in `a = b = 1`."""
        if scope not in self._binds:
            inner = (self.named[join(scope, name)] for name in self.members(scope))
            constants = [c for chunks in inner for c in chunks if c.kind == "ConstantDeclaration"]
            chunks = (*self.named.get(scope or MODULE, ()), *constants)
            self._binds[scope] = {name for c in chunks if c.symbol for name in c.symbol.binds}
        return self._binds[scope]

    def imports(self, scope: str) -> Sequence[Import]:
        return self._imports.get(scope, ())

    @cached_property
    def _imports(self) -> dict[str, list[Import]]:
        by_scope: dict[str, list[Import]] = {}
        for each in self.outline.imports:
            by_scope.setdefault(each.scope, []).append(each)
        return by_scope


class Codebase:
    """Reads every source file on first use. Those that `twin` has alike are taken from there."""

    def __init__(self, reader: IndexReader, twin: Self | None = None) -> None:
        self._reader = reader
        self._twin = twin

    @cached_property
    def files(self) -> dict[str, File]:
        return {file.path: file for file in self._reader.files(frozenset())}

    @cached_property
    def sources(self) -> dict[str, Source]:
        """In path order."""
        wanted = [self.files[path] for path in sorted(self.files) if is_source(path)]
        found: dict[str, Source] = {}
        if twin := self._twin:
            alike = (
                f
                for f in wanted
                if f.blob_id and f.blob_id == twin.files.get(f.path, File("")).blob_id
            )
            found = {file.path: twin.sources[file.path] for file in alike}
        unread = [file for file in wanted if file.path not in found]
        for file, outline in zip(unread, self._reader.outlines(unread), strict=True):
            found[file.path] = Source(file.path, outline)
        return {file.path: found[file.path] for file in wanted}


def is_source(path: str) -> bool:
    language = language_of(path)
    return language == "text:go" or (language in LANGUAGES and language not in DATA)


def folder_of(path: str) -> str:
    return path.rpartition("/")[0]


def under(folder: str, name: str) -> str:
    return f"{folder}/{name}" if folder else name


def join(scope: str, name: str) -> str:
    return f"{scope}.{name}" if scope else name
