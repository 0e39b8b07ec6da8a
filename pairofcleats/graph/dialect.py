"""How a language divides code into modules. The default suits those with one global namespace."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

from pairofcleats.graph.codebase import Codebase, Source
from pairofcleats.model import Import


class Place(NamedTuple):
    """A symbol in a file. With no `name`, the module that the file is, or is part of."""

    path: str
    name: str = ""


class Dialect:
    languages: ClassVar[tuple[str, ...]] = ("csharp", "kotlin", "swift", "php")
    # Whether a caller can pass an argument by its name.
    named_arguments: ClassVar[bool] = True
    # Whether a method sees the other members of its class by their bare names.
    implicit_self: ClassVar[bool] = True
    # Whether importers can have only what `Outline.exports` lists.
    lists_exports: ClassVar[bool] = False
    cycles_matter: ClassVar[bool] = False

    def __init__(self, code: Codebase) -> None:
        self.code = code

    @cached_property
    def sources(self) -> list[Source]:
        return [each for each in self.code.sources.values() if each.language in self.languages]

    def unit_key(self, path: str) -> str:
        """Equal for the files that share one top-level scope."""
        return path.rpartition(".")[2]

    def unit(self, path: str) -> Sequence[Source]:
        """The files in the scope of `path`, which need not exist in this version."""
        return self._units.get(self.unit_key(path), ())

    @cached_property
    def _units(self) -> dict[str, list[Source]]:
        units: dict[str, list[Source]] = {}
        for source in self.sources:
            units.setdefault(self.unit_key(source.path), []).append(source)
        return units

    def module_name(self, path: str) -> str:
        """For a message: the file, or the folder where that is what gets imported."""
        return path

    def module(self, importer: str, module: str) -> tuple[Place, Sequence[str]] | None:
        """What an import names: a place, and any names to follow from there. None if not ours."""
        return None

    def submodule(self, path: str, name: str) -> str | None:
        return None

    def local_name(self, each: Import) -> str:
        """The name that an import binds."""
        return each.alias or each.name or each.module.rpartition(".")[2]

    def bound(self, each: Import) -> Import:
        """What that name stands for."""
        return each

    def passes_on(self, each: Import) -> bool:
        """Whether importers of the file can take this import from it."""
        return each.exported

    def re_exports(self, source: Source, each: Import) -> bool:
        """Whether they are meant to."""
        return each.exported

    def is_public_module(self, path: str) -> bool:
        return True

    def offered(self, source: Source) -> Iterable[str]:
        """The public names of a file, apart from those that it passes on with a `*`."""
        for name in source.members(""):
            if any(chunk.symbol and chunk.symbol.public for chunk in source.named[name]):
                yield name
        passed_on = (each for each in source.imports("") if self.re_exports(source, each))
        yield from (self.local_name(each) for each in passed_on if each.name != "*")

    def detached_members(self, owner: Place) -> Sequence[Source]:
        """The files that may add members to a type."""
        return self._with_members.get((self._member_scope(owner.path), owner.name), ())

    @cached_property
    def _with_members(self) -> dict[tuple[str, str], list[Source]]:
        found: dict[tuple[str, str], list[Source]] = {}
        for source in self.sources:
            for owner in {chunk.symbol.parent for chunk in source.outline.chunks if chunk.symbol}:
                found.setdefault((self._member_scope(source.path), owner), []).append(source)
        return found

    def _member_scope(self, path: str) -> str:
        return self.unit_key(path)


class Ruby(Dialect):
    languages = ("ruby",)
    named_arguments = False
