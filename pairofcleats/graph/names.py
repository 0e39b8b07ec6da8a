"""Resolves names through scopes and imports. What is unsure stays unresolved."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import cast

from pairofcleats.graph.codebase import Codebase
from pairofcleats.graph.memo import Memo
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import (
    ABSENT,
    FUNCTIONS,
    NAMESPACE,
    OUTSIDE,
    UNKNOWN,
    VALUES,
    CodeFile,
    Place,
    Resolution,
    join,
)
from pairofcleats.languages.modules import Lead, Modules
from pairofcleats.model import MODULE, Chunk, Import

_CALLABLE = (*FUNCTIONS, "TestDeclaration")
_GUESSES: tuple[Resolution, Resolution] = ABSENT, UNKNOWN
_NO_NAMES: list[str] = []
_VALUES = (*VALUES, "TypeAliasDeclaration")


class Names:
    def __init__(self, code: Codebase) -> None:
        self.code = code
        self._families: dict[str, Modules | None] = {}
        self._modules: dict[str, Modules | None] = {}
        self._leads: dict[tuple[str, str], Lead | None] = {}
        self._homes: dict[Place, Sequence[CodeFile]] = {}
        self._attributes: dict[Place, set[str]] = {}
        # A scope's imports by the name that they bind, or by None if they bind every name.
        self._imports: dict[tuple[CodeFile, str], dict[str | None, list[Import]]] = {}
        self._memo = Memo()

    def modules(self, path: str) -> Modules | None:
        """None for a file whose language has no graph."""
        if path not in self._modules:
            self._modules[path] = self._find_modules(path)
        return self._modules[path]

    def _find_modules(self, path: str) -> Modules | None:
        language = catalog.governing(self.code.language_of(path))
        if language is None:
            return None
        family = catalog.ROWS[language].home
        if family not in self._families:
            kind = catalog.load(language).modules
            self._families[family] = kind(self.code, family) if kind else None
        return self._families[family]

    def chunks(self, place: Place) -> Sequence[Chunk]:
        file = self.code.get(place.path) if place.name else None
        return file.named.get(place.name, ()) if file else ()

    def module_of(self, importer: str, each: Import) -> Resolution:
        """The module that an import names, or the class where that is what it is taken from."""
        modules = self.modules(importer)
        if modules is None:
            return UNKNOWN
        file = self.code.get(importer) if each.scope else None
        key = importer, modules.module_in(file, each) if file else each.module
        lead = self.lead(modules, *key)
        if lead is None:
            return OUTSIDE if modules.is_outside(*key) else UNKNOWN
        return self.follow(*lead)

    def lead(self, modules: Modules, importer: str, module: str) -> Lead | None:
        if (importer, module) not in self._leads:
            self._leads[importer, module] = modules.module(importer, module)
        return self._leads[importer, module]

    def imported(self, importer: str, each: Import) -> Resolution:
        module = self.module_of(importer, each)
        return self.follow(module, [each.name] if each.name not in ("", "*") else [])

    def imported_file(self, importer: str, each: Import) -> str | None:
        """The file that an import loads: `from shop import tax` loads `tax`, if it is a module."""
        module, modules = self.module_of(importer, each), self.modules(importer)
        if not (modules and isinstance(module, Place)):
            return None
        if each.name and not module.name and modules.submodule(module.path, each.name):
            found = self.imported(importer, each)
            return found.path if isinstance(found, Place) and not found.name else module.path
        return module.path

    def reference(self, file: CodeFile, chunk: Chunk, written: str) -> Resolution:
        """What a call or a base type in `chunk` refers to."""
        head, *rest = steps_of(written)
        return self.follow(self._in_scope(file, chunk, head), rest) if head else UNKNOWN

    def follow(self, start: Resolution, names: Sequence[str]) -> Resolution:
        for name in names:
            if not isinstance(start, Place):
                return ABSENT if start is ABSENT else UNKNOWN
            start = self.member(start, name)
        return start

    def member(self, owner: Place, name: str) -> Resolution:
        if (known := self._memo.known.get((owner, name))) is not None:
            return cast(Resolution, known)
        find = self._of_symbol if owner.name else self._of_module
        return self._memo.get((owner, name), partial(find, owner, name), *_GUESSES)

    def listed(self, key: Hashable, find: Callable[[], list[str]]) -> Sequence[str]:
        """Remembers a list of names, which is empty where it leads back to itself."""
        return self._memo.get(key, find, _NO_NAMES, _NO_NAMES)

    def bases(self, place: Place) -> Sequence[Resolution]:
        """In the order in which they are declared."""
        nothing: list[Resolution] = []
        return self._memo.get(place, lambda: list(self._find_bases(place)), nothing, [UNKNOWN])

    def _find_bases(self, place: Place) -> Iterator[Resolution]:
        for file, outer, name in self._named_bases(place):
            base = self.reference(file, outer, name)
            yield base if _is_base_of(place, base) else UNKNOWN

    def _named_bases(self, place: Place) -> Iterator[tuple[CodeFile, Chunk, str]]:
        """Each as it is written, after the file and the chunk in which that is looked up."""
        file, modules = self.code.get(place.path), self.modules(place.path)
        for chunk in self.chunks(place) if modules else ():
            assert file and modules and chunk.symbol
            outer = file.named.get(chunk.symbol.parent or MODULE, [chunk])[0]
            for name in _written_bases(chunk):
                if name.rpartition(".")[2] not in modules.empty_bases:
                    yield file, outer, name

    def is_built_in(self, owner: Place, name: str) -> bool:
        """Whether a type may inherit the member from a class that comes with the language."""
        family = (owner, *self.ancestors(owner))
        bases = ((each, base) for each in family for base in self._named_bases(each))
        return any(name in (self._built_in_base(heir, *base) or ()) for heir, base in bases)

    def _strangers_may_have(self, owner: Place, name: str) -> bool:
        """Whether a member may come from those bases of a type that are not in this codebase."""
        for file, outer, written in self._named_bases(owner):
            if not _is_base_of(owner, self.reference(file, outer, written)):
                members = self._built_in_base(owner, file, outer, written)
                if members is None or name in members:
                    return True
        return False

    def _built_in_base(
        self, heir: Place, file: CodeFile, outer: Chunk, written: str
    ) -> frozenset[str] | None:
        """The members of a base, if it is a class that comes with the language."""
        modules = self.modules(file.path)
        assert modules is not None
        head, *rest = steps_of(written)
        found = self._in_scope(file, outer, head) if head else ABSENT
        if found == heir and heir.name == head and len(self.chunks(heir)) == 1:
            found = self._from_imports(file, "", head, bool)  # It takes over its base's name.
        imported = modules.imported_as(file, head)
        if len(imported) > 1 or isinstance(found, Place) or not (imported or found is ABSENT):
            return None
        return modules.built_in_members(".".join(filter(None, [*(imported or [head]), *rest])))

    def ancestors(self, place: Place) -> frozenset[Place]:
        def find() -> frozenset[Place]:
            bases = [base for base in self.bases(place) if isinstance(base, Place)]
            return frozenset(bases).union(*map(self.ancestors, bases))

        return self._memo.get(("ancestors", place), find, frozenset(), frozenset())

    def homes(self, owner: Place) -> Sequence[CodeFile]:
        """The files that hold a type's members, its own first."""
        if owner not in self._homes:
            self._homes[owner] = [
                *self.code.read([owner.path]),
                *self._adding(owner, owner.own_name),
            ]
        return self._homes[owner]

    def own_members(self, owner: Place) -> set[str]:
        """The names that a type has without inheriting them, public or not."""
        own, modules = self.code.get(owner.path), self.modules(owner.path)
        if own is None or modules is None:
            return set()
        return own.binds(owner.name).union(
            self._assigned(own, modules, owner),
            *(file.members(owner.name) for file in self.homes(owner)),
            *(chunk.params for chunk in self.chunks(owner)),
        )

    def _adding(self, owner: Place, word: str) -> Iterator[CodeFile]:
        """The other files that add members to a type, among those that declare a word."""
        modules = self.modules(owner.path)
        for file in self.code.declaring(modules.member_scope(owner.path), word) if modules else ():
            if modules and file.path != owner.path and modules.adds_members(file, owner):
                yield file

    def _of_module(self, module: Place, name: str) -> Resolution:
        modules = self.modules(module.path)
        if modules is None:
            return UNKNOWN
        submodule, own = modules.submodule(module.path, name), self.code.get(module.path)
        if own and name in own.named:
            if submodule and own.has(name, NAMESPACE):
                return Place(submodule)  # `mod name;` only declares the file.
            if isinstance(found := self._exported(own, modules, name), Place):
                return found
        unit = self.code.declaring(modules.unit(module.path), name)
        exported = (self._exported(file, modules, name) for file in unit)
        doubts = (UNKNOWN for f in unit if f.may_hide(name) or modules.catch_all in f.members(""))
        return _first_found(chain(exported, [Place(submodule)] if submodule else doubts))

    def _exported(self, file: CodeFile, modules: Modules, name: str) -> Resolution:
        if not modules.lists_exports:
            return self._defined(file, "", name, modules.passes_on)
        for exported, local in file.outline.exports or ():
            if exported == name:
                found = self._defined(file, "", local, bool)
                return found if isinstance(found, Place) else OUTSIDE
        found = self._from_imports(file, "", name, modules.passes_on)
        if found is ABSENT and name != "default" and modules.exports_members_of_default(file):
            return self.follow(self._exported(file, modules, "default"), [name])
        return found

    def _of_symbol(self, owner: Place, name: str) -> Resolution:
        own, modules = self.code.get(owner.path), self.modules(owner.path)
        if own is None or modules is None:
            return UNKNOWN
        full, is_namespace = join(owner.name, name), own.has(owner.name, NAMESPACE)
        if full in own.named and not self._only_builds(owner, own.named[full]):
            return Place(own.path, full)
        for file in self._adding(owner, name) if is_namespace else self.homes(owner)[1:]:
            if full in file.named:
                return Place(file.path, full)
        if (
            modules.declares_by_parameter(own, owner.name, name)
            or name in own.binds(owner.name)
            or name in self._assigned(own, modules, owner)
        ):
            return OUTSIDE
        if is_namespace and not own.may_hide(name):
            return self._from_imports(own, owner.name, name, bool)
        is_value = own.has(owner.name, *_VALUES, *_CALLABLE) and modules.values_are_open(own)
        is_open = is_value or own.may_hide(name) or modules.catch_all in own.members(owner.name)
        return _first_found(chain(self._inherited(owner, name), [UNKNOWN] * is_open))

    def _inherited(self, owner: Place, name: str) -> Iterator[Resolution]:
        """In a diamond, an override in a later base hides what an earlier one only inherits."""
        bases = self.bases(owner)
        if UNKNOWN in bases and not self._strangers_may_have(owner, name):
            bases = [base for base in bases if base is not UNKNOWN]
        inherited = [self.follow(base, [name]) for base in bases]
        definers = {
            t: Place(t.path, t.name.rpartition(".")[0]) for t in inherited if isinstance(t, Place)
        }
        several = definers.values() if len(definers) > 1 else ()
        hidden = frozenset[Place]().union(*map(self.ancestors, several))
        return (t for t in inherited if not isinstance(t, Place) or definers[t] not in hidden)

    def _only_builds(self, owner: Place, member: Sequence[Chunk]) -> bool:
        """A constant's locals hide nothing that an interface of the same name inherits."""
        if any(chunk.symbol and chunk.symbol.exposed for chunk in member):
            return False
        kinds = {chunk.kind for chunk in self.chunks(owner)}
        return kinds >= {"ConstantDeclaration", "InterfaceDeclaration"} and bool(self.bases(owner))

    def _assigned(self, file: CodeFile, modules: Modules, owner: Place) -> set[str]:
        if owner not in self._attributes:
            self._attributes[owner] = modules.attributes(file, owner.name, file.members(owner.name))
        return self._attributes[owner]

    def _in_scope(self, file: CodeFile, chunk: Chunk, name: str) -> Resolution:
        modules = self.modules(file.path)
        if modules is None:
            return UNKNOWN
        scope = "" if chunk.name == MODULE else chunk.name or ""
        innermost = True
        while scope:
            here = file.named.get(scope, [None])[0]
            parent = here.symbol.parent if here and here.symbol else scope.rpartition(".")[0]
            if here and here.kind == "MethodDeclaration" and _is_self(name, here, modules):
                if parent in file.named:
                    return Place(file.path, parent)
                return self.follow(Place(file.path), parent.split("."))
            if here and (innermost or here.kind in (*_CALLABLE, NAMESPACE)):
                found = OUTSIDE if name in here.params else self._defined(file, scope, name, bool)
                if found is not ABSENT:
                    return found
            if here and modules.implicit_self and here.kind not in (*_CALLABLE, *_VALUES):
                found = self.member(Place(file.path, scope), name)
                if isinstance(found, Place) and found.own_name != scope.rpartition(".")[2]:
                    return found
            scope, innermost = parent, False
        return self._at_top(file, modules, name)

    def _at_top(self, file: CodeFile, modules: Modules, name: str) -> Resolution:
        if modules.is_module_name(file.path, name):
            return self.module_of(file.path, Import(name, 0))
        own = self._defined(file, "", name, bool)
        if own not in (ABSENT, UNKNOWN):
            return own
        if submodule := modules.submodule(file.path, name):  # To load one binds it in its package.
            return Place(submodule)
        unit = modules.in_sight(file, self.code.declaring(modules.unit(file.path), name))
        return next((Place(each.path, name) for each in unit if name in each.named), own)

    def _defined(
        self, file: CodeFile, scope: str, name: str, visible: Callable[[Import], bool]
    ) -> Resolution:
        """A name that a scope defines, imports or assigns."""
        if join(scope, name) in file.named:
            return Place(file.path, join(scope, name))
        found = self._from_imports(file, scope, name, visible)
        return OUTSIDE if not isinstance(found, Place) and name in file.binds(scope) else found

    def _from_imports(
        self, file: CodeFile, scope: str, name: str, visible: Callable[[Import], bool]
    ) -> Resolution:
        modules = self.modules(file.path)
        assert modules is not None
        if (imports := self._imports.get((file, scope))) is None:
            imports = self._imports[file, scope] = {}
            for each in file.imports(scope):
                key = None if each.name == "*" else modules.local_name(each)
                imports.setdefault(key, []).append(each)
        for each in filter(visible, imports.get(name, ())):
            found = self.imported(file.path, modules.bound(each))
            return OUTSIDE if found is UNKNOWN else found
        if None not in imports:
            return ABSENT
        stars = [self.module_of(file.path, each) for each in filter(visible, imports[None])]
        self.code.read(each.path for each in stars if isinstance(each, Place))  # In one batch.
        return _first_found(self.follow(module, [name]) for module in stars)


def steps_of(written: str) -> list[str]:
    return written.replace("::", ".").replace("->", ".").split(".")


def _first_found(candidates: Iterator[Resolution]) -> Resolution:
    worst: Resolution = ABSENT
    for candidate in candidates:
        if isinstance(candidate, Place) or candidate is OUTSIDE:
            return candidate
        if candidate is UNKNOWN:
            worst = candidate
    return worst


def _is_base_of(heir: Place, found: Resolution) -> bool:
    return isinstance(found, Place) and bool(found.name) and found != heir


def _is_self(name: str, method: Chunk, modules: Modules) -> bool:
    declared = method.symbol and method.symbol.declaration
    return name in modules.self_names or bool(
        declared and declared.receiver and declared.receiver.name == name
    )


def _written_bases(chunk: Chunk) -> list[str]:
    declared = chunk.symbol and chunk.symbol.declaration
    order = {base.name: at for at, base in enumerate(declared.bases if declared else ())}
    written = (edge.to for edge in chunk.edges if edge.type == "extends")
    return sorted(written, key=lambda name: order.get(".".join(steps_of(name)), 0))
