"""How a language divides code into modules, and what its imports name."""

from collections.abc import Iterable, Sequence, Set
from functools import cached_property
from itertools import takewhile
from typing import ClassVar

from pairofcleats.languages.codebase import CodeFile, Files, Place, folder_of, join
from pairofcleats.languages.layout import is_test
from pairofcleats.languages.typerules import TypeRules
from pairofcleats.model import Import

# A place, and any names to follow from there.
Lead = tuple[Place, Sequence[str]]


class Modules:
    """One is made for each version of a codebase. A unit is the files that share a top scope."""

    # What a method calls its own object or type.
    self_names: ClassVar[tuple[str, ...]] = ("this",)
    # Whether a method sees the other members of its class by their bare names.
    implicit_self: ClassVar[bool] = False
    # The names of constructors, other than that of their class.
    constructors: ClassVar[tuple[str, ...]] = ()
    # A member or function that answers for every name that is not there.
    catch_all: ClassVar[str] = ""
    # Base types from other projects that are known to bring no members.
    empty_bases: ClassVar[frozenset[str]] = frozenset()
    # Modifiers that make a function a test.
    test_marks: ClassVar[frozenset[str]] = frozenset()
    # Whether importers can have only what `Outline.exports` lists.
    lists_exports: ClassVar[bool] = False
    # One of these finds something in every file that passes on all of another module's names.
    passes_all_on: ClassVar[tuple[bytes, ...]] = ()
    # Whether a type's bases and members may be declared in blocks apart from it.
    has_impl_blocks: ClassVar[bool] = False
    type_rules: ClassVar[TypeRules] = TypeRules()

    def __init__(self, code: Files, family: str) -> None:
        self.code = code
        self._family = family

    @property
    def paths(self) -> Sequence[str]:
        return self.code.paths_in(self._family)

    def unit_key(self, path: str) -> str:
        raise NotImplementedError

    def unit(self, path: str) -> Sequence[str]:
        """The files in the scope of `path`, which need not exist in this version."""
        return self._units.get(self.unit_key(path), ())

    @cached_property
    def _units(self) -> dict[str, list[str]]:
        units: dict[str, list[str]] = {}
        for path in self.paths:
            units.setdefault(self.unit_key(path), []).append(path)
        return units

    def member_scope(self, path: str) -> Sequence[str]:
        """The files that may add members to a type in `path`."""
        return self.unit(path)

    def adds_members(self, file: CodeFile, owner: Place) -> bool:
        return bool(file.members(owner.name))

    def module(self, importer: str, module: str) -> Lead | None:
        """What an import names. None if that is not in this codebase."""
        return None

    @staticmethod
    def read_layout(text: bytes) -> Iterable[tuple[str, ...]]:
        """The `Outline.layout` of a manifest or a file of settings."""
        return ()

    def is_outside(self, importer: str, module: str) -> bool:
        """Whether an import that leads to no file here may well be served from elsewhere."""
        return False

    def built_in_members(self, name: str) -> frozenset[str] | None:
        """Those of a class that comes with the language, by its full name. None for any other."""
        from pairofcleats.languages.built_in_bases import members_of

        return members_of(self._family, name)

    def in_sight(self, file: CodeFile, others: Sequence[CodeFile]) -> Sequence[CodeFile]:
        """Of other files in its unit, those whose names a file sees, the nearest first."""
        return others

    def variants(self, place: Place) -> Iterable[Place]:
        """The same symbol as other files define it, for other platforms."""
        return ()

    def module_in(self, file: CodeFile, each: Import) -> str:
        """The module of an import, as it would be written at the top of the file."""
        return each.module

    def qualified(self, path: str, steps: Sequence[str]) -> Lead | None:
        """What a name comes to that starts with a package, where that needs no import."""
        return None

    def elsewhere(self, file: CodeFile, scope: str, name: str) -> Place | None:
        """What a name means that is neither in scope nor imported from a known module."""
        return None

    def is_module_name(self, path: str, name: str) -> bool:
        """Whether a name stands for a module with no import."""
        return False

    def submodule(self, path: str, name: str) -> str | None:
        return None

    def importers(self, paths: Sequence[str]) -> Set[str]:
        """At least the files whose imports depend on whether these are there."""
        return frozenset()

    def rearranges(self, path: str, old: CodeFile | None, new: CodeFile | None) -> bool:
        """Whether a change to a file can alter where other files belong, or who sees them.

        If one version lacks the file, that is the one that is asked.
        """
        return False

    def load_name(self, path: str) -> str | None:
        """What a file is loaded as, in a language where a circle of imports does harm."""
        return None

    def loaded_with(self, path: str) -> Sequence[str]:
        """The files of the same `load_name`."""
        return [path]

    def load_group(self, path: str) -> str:
        """Equal for files that need no import to depend on each other."""
        return self.unit_key(path)

    def loaded_first(self, path: str) -> Iterable[str]:
        """The files that are loaded before this one, though it does not import them."""
        return ()

    def is_test_setup(self, path: str) -> bool:
        """Whether the test runner looks in a file by itself for what the tests need."""
        return False

    def test_target(self, file: CodeFile) -> str | None:
        """What to give the test runner for a file, if it has tests."""
        is_marked = any(self.test_marks.intersection(c.modifiers) for c in file.outline.chunks)
        return file.path if is_marked or is_test(file.path, self.code.paths) else None

    def local_name(self, each: Import) -> str:
        """The name that an import binds."""
        return each.alias or each.name or each.module.rpartition(".")[2]

    def bound(self, each: Import) -> Import:
        """What that name stands for."""
        return each

    def imported_as(self, file: CodeFile, name: str) -> set[str]:
        """The full, dotted names of all that a file imports under a name."""
        named = (i for i in file.outline.imports if self.local_name(i).split("\\")[-1] == name)
        return {
            ".".join(filter(None, [*each.module.split("\\"), each.name]))
            for each in map(self.bound, named)
        }

    def passes_on(self, each: Import) -> bool:
        """Whether importers of the file can take this import from it."""
        return each.exported

    def re_exports(self, file: CodeFile, each: Import) -> bool:
        """Whether they are meant to."""
        return each.exported

    def exports_members_of_default(self, file: CodeFile) -> bool:
        return False

    def is_public_module(self, path: str) -> bool:
        return True

    def offered(self, file: CodeFile) -> Iterable[str]:
        """The public names of a file, apart from those that it passes on with a `*`."""
        for name in file.members(""):
            if any(chunk.symbol and chunk.symbol.public for chunk in file.named[name]):
                yield name
        passed_on = (each for each in file.imports("") if self.re_exports(file, each))
        yield from (self.local_name(each) for each in passed_on if each.name != "*")

    def is_constructor(self, name: str) -> bool:
        *outer, own = name.split(".")
        return bool(outer) and own in (*self.constructors, outer[-1])

    def attributes(self, file: CodeFile, owner: str, methods: Iterable[str]) -> set[str]:
        """The members that a type gets because these methods of it assign them."""
        return set()

    def declares_by_parameter(self, file: CodeFile, owner: str, name: str) -> bool:
        """Whether a type has a parameter of that name that may be a property, too."""
        return any(name in chunk.params for chunk in file.named.get(owner, ()))

    def values_are_open(self, file: CodeFile) -> bool:
        """Whether a value or a function may have members that the code does not show."""
        return True


class OneNamespace(Modules):
    """For languages in which every file sees the names of all others."""

    self_names = ("this", "self", "Self", "$this", "static")
    implicit_self = True

    def unit_key(self, path: str) -> str:
        return path.rpartition(".")[2]

    def in_sight(self, file: CodeFile, others: Sequence[CodeFile]) -> Sequence[CodeFile]:
        return sorted(
            others, key=lambda other: -_shared(folder_of(file.path), folder_of(other.path))
        )

    def elsewhere(self, file: CodeFile, scope: str, name: str) -> Place | None:
        """An import gives a namespace, which a file declares or shows by its folders."""
        imports = [each for each in file.outline.imports if _steps(each.module)]
        named = next((i for i in imports if (i.alias or _steps(i.module)[-1]) == name), None)
        if named:
            *outer, name = _steps(named.module)
            opened = [".".join(outer)]
        else:
            parts = scope.split(".")
            opened = [".".join(parts[:depth]) for depth in range(len(parts), 0, -1)]
            opened += [".".join(_steps(each.module)) for each in imports]
        others = self.in_sight(file, self.code.declaring(self.unit(file.path), name))
        for namespace in opened:
            for other in (each for each in others if join(namespace, name) in each.named):
                return Place(other.path, join(namespace, name))
        # The first step of a namespace often stands for a source folder.
        tail = "/".join(["", *opened[0].lower().split(".")[1:]]).rstrip("/")
        for other in (each for each in others if named and name in each.named):
            if f"/{folder_of(other.path).lower()}".endswith(tail):
                return Place(other.path, name)
        return None

    def qualified(self, path: str, steps: Sequence[str]) -> Lead | None:
        name = ".".join(steps)
        others = self.code.declaring(self.unit(path), name) if steps[-1][:1].isupper() else ()
        return next(((Place(each.path, name), ()) for each in others if name in each.named), None)


def _steps(module: str) -> list[str]:
    return [step for step in module.replace("\\", ".").split(".") if step]


def _shared(folder: str, other: str) -> int:
    """How many steps two folders have alike at their ends, and more if they are the same."""
    pairs = zip(reversed(folder.split("/")), reversed(other.split("/")), strict=False)
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs)) + (folder == other)
