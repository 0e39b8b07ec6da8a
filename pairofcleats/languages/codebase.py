"""What a language's modules and contracts see of one version of a codebase."""

from collections.abc import Collection, Iterable, Sequence, Set
from enum import Enum
from functools import cached_property
from typing import NamedTuple, Protocol

from pairofcleats.languages.catalog import language_of
from pairofcleats.model import MODULE, Chunk, Import, Outline

FUNCTIONS = ("FunctionDeclaration", "MethodDeclaration")
VALUES = ("ConstantDeclaration", "FieldDeclaration")
NAMESPACE = "NamespaceDeclaration"


class Place(NamedTuple):
    """A symbol in a file. With no `name`, the module that the file is, or is part of."""

    path: str
    name: str = ""

    @property
    def own_name(self) -> str:
        return self.name.rpartition(".")[2]


class Unplaced(Enum):
    # It is surely not there.
    ABSENT = 0
    # It is there, as something that is not indexed: a variable, or another project's symbol.
    OUTSIDE = 1
    # It may be either.
    UNKNOWN = 2


ABSENT, OUTSIDE, UNKNOWN = Unplaced.ABSENT, Unplaced.OUTSIDE, Unplaced.UNKNOWN

# What a name comes to: the place where it was found, or why there is none.
Resolution = Place | Unplaced


class CodeFile:
    """An outline, ready for look-up. It is `opaque` if some of what it defines may be missing."""

    def __init__(self, path: str, outline: Outline, language: str | None = None) -> None:
        self.path = path
        self.language = language or language_of(path)
        self.outline = outline
        self.opaque = bool(outline.parse_error) or not outline.chunks
        self._binds: dict[str, set[str]] = {}

    def may_hide(self, name: str) -> bool:
        """Whether it might have a name that the extractor did not see."""
        words = self.outline.words
        return self.opaque and (words is None or name in words)

    @cached_property
    def named(self) -> dict[str, list[Chunk]]:
        named: dict[str, list[Chunk]] = {}
        for chunk in self.outline.chunks:
            named.setdefault(chunk.name or "", []).append(chunk)
        return named

    def has(self, name: str, *kinds: str) -> bool:
        return any(chunk.kind in kinds for chunk in self.named.get(name, ()))

    @cached_property
    def bases(self) -> list[tuple[str, str]]:
        """The name of each type that has a base, with that base as it is written."""
        chunks = self.outline.chunks
        return [(c.name or "", e.to) for c in chunks for e in c.edges if e.type == "extends"]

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

    def member_chunks(self, parent: str) -> list[Chunk]:
        return [chunk for own in self.members(parent) for chunk in self.named[join(parent, own)]]

    def binds(self, scope: str) -> set[str]:
        """The names that a scope assigns without defining them, as `b` in `a = b = 1`."""
        if scope not in self._binds:
            constants = [c for c in self.member_chunks(scope) if c.kind == "ConstantDeclaration"]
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


class Files(Protocol):
    """The files of one version. Asking for a `CodeFile` reads it, and so has a cost."""

    @property
    def paths(self) -> Set[str]:
        """Of every file but prose."""

    def paths_in(self, family: str) -> Sequence[str]:
        """In order, those in the languages that share a folder here."""

    def get(self, path: str) -> CodeFile | None:
        """None unless it is there and is code."""

    def read(self, paths: Iterable[str]) -> list[CodeFile]:
        """Those that are there and are code, in the same order."""

    def declaring(self, paths: Sequence[str], name: str) -> list[CodeFile]:
        """Of the files, at least those in which `name` is part of a symbol's name."""

    def holding(self, texts: Collection[str]) -> Set[str]:
        """The paths of at least those files of code that hold one of the texts."""


class Graph(Protocol):
    @property
    def code(self) -> Files: ...

    def chunks(self, place: Place) -> Sequence[Chunk]: ...

    def bases(self, place: Place) -> Sequence[Resolution]:
        """In the order in which they are declared."""

    def reference(self, file: CodeFile, chunk: Chunk, written: str) -> Resolution:
        """What a name means where a chunk has it."""

    def homes(self, owner: Place) -> Sequence[CodeFile]:
        """The files that hold a type's members, its own first."""


def folder_of(path: str) -> str:
    return path.rpartition("/")[0]


def under(folder: str, name: str) -> str:
    return f"{folder}/{name}" if folder else name


def join(scope: str, name: str) -> str:
    return f"{scope}.{name}" if scope else name
