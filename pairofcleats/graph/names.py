"""Resolves names through scopes and imports. What is unsure stays unresolved."""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from itertools import chain

from pairofcleats.extract.languages import language_of
from pairofcleats.graph.codebase import Codebase, Source, join
from pairofcleats.graph.compiled import Go, Java, Rust
from pairofcleats.graph.dialect import Dialect, Place, Ruby
from pairofcleats.graph.python import Python
from pairofcleats.graph.script import Script
from pairofcleats.model import MODULE, Chunk, Import


class Lost(Enum):
    """MISSING is surely not there. PRESENT is, as nothing that we index. UNSURE may be either."""

    MISSING = 0
    PRESENT = 1
    UNSURE = 2


Target = Place | Lost

_DIALECTS = (Python, Script, Go, Java, Rust, Ruby, Dialect)
_CALLABLE = ("FunctionDeclaration", "MethodDeclaration", "TestDeclaration")
_VALUES = ("ConstantDeclaration", "FieldDeclaration", "TypeAliasDeclaration")
_SELF = ("self", "cls", "this", "Self")
_BASES_WITH_NOTHING = {"object", "ABC", "Generic", "Protocol", "Enum", "NamedTuple", "TypedDict"}
_MAX_STEPS = 50


class Names:
    def __init__(self, code: Codebase) -> None:
        self.code = code
        dialects = [kind(code) for kind in _DIALECTS]
        self._dialects = {language: each for each in dialects for language in each.languages}
        self._known: dict[tuple[Place, str], Target] = {}
        self._modules: dict[tuple[str, str], tuple[Place, Sequence[str]] | None] = {}
        self._bases: dict[Place, Sequence[Target]] = {}
        self._ancestors: dict[Place, frozenset[Place]] = {}
        self._attributes: dict[tuple[Place, str | None], set[str]] = {}
        self._depth = 0

    def dialect(self, path: str) -> Dialect | None:
        source = self.code.sources.get(path)
        return self._dialects.get(source.language if source else language_of(path))

    def chunks(self, place: Place) -> Sequence[Chunk]:
        source = self.code.sources.get(place.path)
        return source.named.get(place.name, ()) if source else ()

    def module_of(self, importer: str, each: Import) -> Target:
        """The module that an import names, or for Java the class."""
        dialect = self.dialect(importer)
        if dialect is None:
            return Lost.UNSURE
        source, scope = self.code.sources.get(importer), each.scope
        # Inside Rust's `mod tests { ... }`, `super` is the file itself.
        if (
            source
            and scope
            and each.module.startswith("super")
            and self._is_namespace(source, scope)
        ):
            each = Import("self" + each.module.removeprefix("super"), each.line)
        if (importer, each.module) not in self._modules:
            self._modules[importer, each.module] = dialect.module(importer, each.module)
        found = self._modules[importer, each.module]
        return self.follow(*found) if found else Lost.UNSURE

    def imported(self, importer: str, each: Import) -> Target:
        module = self.module_of(importer, each)
        return self.follow(module, [each.name] if each.name not in ("", "*") else [])

    def reference(self, source: Source, chunk: Chunk, written: str) -> Target:
        """What a call or a base type in `chunk` refers to."""
        head, *rest = re.split(r"\.|::|->", written)
        return self.follow(self._in_scope(source, chunk, head), rest) if head else Lost.UNSURE

    def follow(self, target: Target, names: Sequence[str]) -> Target:
        for name in names:
            if not isinstance(target, Place):
                return Lost.MISSING if target is Lost.MISSING else Lost.UNSURE
            target = self.member(target, name)
        return target

    def member(self, owner: Place, name: str) -> Target:
        key = owner, name
        if key not in self._known:
            if self._depth > _MAX_STEPS:
                return Lost.UNSURE
            self._known[key] = Lost.MISSING  # What a circle of imports comes to.
            self._depth += 1
            self._known[key] = (
                self._of_symbol(owner, name) if owner.name else self._of_module(owner, name)
            )
            self._depth -= 1
        return self._known[key]

    def bases(self, place: Place) -> Sequence[Target]:
        """In the order in which they are declared."""
        if place not in self._bases:
            self._bases[place] = ()  # A base may be written as a member of the class itself.
            self._bases[place] = list(self._find_bases(place))
        return self._bases[place]

    def _find_bases(self, place: Place) -> Iterator[Target]:
        source = self.code.sources[place.path]
        for chunk in self.chunks(place):
            outer = source.named.get((chunk.symbol and chunk.symbol.parent) or MODULE, [chunk])[0]
            written = [edge.to for edge in chunk.edges if edge.type == "extends"]
            declared = re.findall(r"[\w.:]+", (chunk.signature or "").partition("(")[2])
            for name in sorted(written, key=lambda n: declared.index(n) if n in declared else 0):
                if name.rpartition(".")[2] not in _BASES_WITH_NOTHING:
                    base = self.reference(source, outer, name)
                    is_class = isinstance(base, Place) and base.name and base != place
                    yield base if is_class else Lost.UNSURE

    def ancestors(self, place: Place) -> frozenset[Place]:
        if place not in self._ancestors:
            self._ancestors[place] = frozenset()  # What a circle of bases comes to.
            bases = [base for base in self.bases(place) if isinstance(base, Place)]
            self._ancestors[place] = frozenset(bases).union(*map(self.ancestors, bases))
        return self._ancestors[place]

    def homes(self, owner: Place) -> list[Source]:
        """The files that hold a type's members."""
        dialect = self.dialect(owner.path)
        others = dialect.detached_members(owner) if dialect else ()
        return [self.code.sources[owner.path], *(s for s in others if s.path != owner.path)]

    def _of_module(self, module: Place, name: str) -> Target:
        dialect = self.dialect(module.path)
        if dialect is None:
            return Lost.UNSURE
        submodule, unit = dialect.submodule(module.path, name), dialect.unit(module.path)
        if submodule and any(self._is_namespace(source, name) for source in unit):
            return Place(submodule)  # Rust's `mod name;` only declares the file.
        own = self.code.sources.get(module.path)
        sources = chain([own] if own and name in own.named else [], unit)
        exported = (self._exported(source, dialect, name) for source in sources)
        doubts = (Lost.UNSURE for source in unit if source.may_hide(name))
        return _first_found(chain(exported, [Place(submodule)] if submodule else doubts))

    def _exported(self, source: Source, dialect: Dialect, name: str) -> Target:
        if not dialect.lists_exports:
            return self._defined(source, "", name, dialect.passes_on)
        for exported, local in source.outline.exports or ():
            if exported == name:
                found = self._defined(source, "", local, bool)
                return found if isinstance(found, Place) else Lost.PRESENT
        found = self._from_imports(source, "", name, dialect.passes_on)
        # CommonJS: the members of `module.exports` are exports too.
        if found is Lost.MISSING and name != "default" and self._is_common_js(source):
            return self.follow(self._exported(source, dialect, "default"), [name])
        return found

    def _is_common_js(self, source: Source) -> bool:
        default = dict(source.outline.exports or ()).get("default")
        chunks = source.named.get(default or "", ())
        is_declared = any("export" in chunk.modifiers for chunk in source.outline.chunks)
        return bool(chunks) and source.language == "javascript" and not is_declared

    def _of_symbol(self, owner: Place, name: str) -> Target:
        homes, full = self.homes(owner), join(owner.name, name)
        for source in homes:
            if full in source.named and not self._only_builds(owner, source.named[full]):
                return Place(source.path, full)
        own, kinds = homes[0], {chunk.kind for chunk in self.chunks(owner)}
        # In Kotlin, PHP and records, a constructor's parameter can declare a property.
        constructors = (*self.chunks(owner), *own.named.get(join(owner.name, "__construct"), ()))
        is_promoted = own.language != "javascript" and any(name in c.params for c in constructors)
        if is_promoted or name in own.binds(owner.name) or name in self.attributes(owner):
            return Lost.PRESENT
        if "NamespaceDeclaration" in kinds and not own.opaque:
            return self._from_imports(own, owner.name, name, bool)
        # A value may have any member, unless it is an object that the code gives members to.
        is_value = not kinds.isdisjoint((*_VALUES, *_CALLABLE)) and own.language != "javascript"
        is_open = is_value or own.opaque or join(owner.name, "__getattr__") in own.named
        inherited = [self.follow(base, [name]) for base in self.bases(owner)]
        # In a diamond, an override in a later base hides what an earlier one only inherits.
        definers = {
            t: Place(t.path, t.name.rpartition(".")[0]) for t in inherited if isinstance(t, Place)
        }
        hidden = frozenset[Place]().union(*map(self.ancestors, definers.values()))
        nearest = (t for t in inherited if not isinstance(t, Place) or definers[t] not in hidden)
        return _first_found(chain(nearest, [Lost.UNSURE] * is_open))

    def _only_builds(self, owner: Place, member: Sequence[Chunk]) -> bool:
        """TypeScript: a constant's locals hide nothing that the interface of its name inherits."""
        if any(chunk.symbol and chunk.symbol.exposed for chunk in member):
            return False
        kinds = {chunk.kind for chunk in self.chunks(owner)}
        return kinds >= {"ConstantDeclaration", "InterfaceDeclaration"} and bool(self.bases(owner))

    def attributes(self, owner: Place, method: str | None = None) -> set[str]:
        """What the methods of a Python class, or one of them, assign on `self`."""
        if (owner, method) in self._attributes:
            return self._attributes[owner, method]
        source = self.code.sources[owner.path]
        methods = [method] if method else source.members(owner.name)
        bound = (name for each in methods for name in source.binds(join(owner.name, each)))
        found = {name[5:] for name in bound if name.startswith("self.") and name[5:].isidentifier()}
        return self._attributes.setdefault((owner, method), found)

    def _in_scope(self, source: Source, chunk: Chunk, name: str) -> Target:
        dialect = self.dialect(source.path)
        if dialect is None:
            return Lost.UNSURE
        scope = "" if chunk.name == MODULE else chunk.name or ""
        innermost = True
        while scope:
            here = source.named.get(scope, [None])[0]
            parent = here.symbol.parent if here and here.symbol else scope.rpartition(".")[0]
            if here and here.kind == "MethodDeclaration" and name in (*_SELF, _receiver(here)):
                return (
                    self.follow(Place(source.path), parent.split("."))
                    if parent not in source.named
                    else Place(source.path, parent)
                )
            if here and (innermost or here.kind in (*_CALLABLE, "NamespaceDeclaration")):
                found = (
                    Lost.PRESENT
                    if name in here.params
                    else self._defined(source, scope, name, bool)
                )
                if found is not Lost.MISSING:
                    return found
            if here and dialect.implicit_self and here.kind not in (*_CALLABLE, *_VALUES):
                found = self.member(Place(source.path, scope), name)
                if (
                    isinstance(found, Place)
                    and found.name.rpartition(".")[2] != scope.rpartition(".")[2]
                ):
                    return found
            scope, innermost = parent, False
        return self._at_top(source, dialect, name)

    def _at_top(self, source: Source, dialect: Dialect, name: str) -> Target:
        if name in ("crate", "super") or (
            isinstance(dialect, Rust) and dialect.submodule(source.path, name)
        ):
            return self.module_of(source.path, Import(name, 0))
        beside = (Place(s.path, name) for s in dialect.unit(source.path) if name in s.named)
        return _first_found(chain([self._defined(source, "", name, bool)], beside))

    def _defined(
        self, source: Source, scope: str, name: str, visible: Callable[[Import], bool]
    ) -> Target:
        """A name that a scope defines, imports or assigns."""
        if join(scope, name) in source.named:
            return Place(source.path, join(scope, name))
        found = self._from_imports(source, scope, name, visible)
        return (
            Lost.PRESENT if not isinstance(found, Place) and name in source.binds(scope) else found
        )

    def _from_imports(
        self, source: Source, scope: str, name: str, visible: Callable[[Import], bool]
    ) -> Target:
        dialect = self.dialect(source.path)
        assert dialect is not None
        imports = [each for each in source.imports(scope) if visible(each)]
        for each in imports:
            if each.name != "*" and dialect.local_name(each) == name:
                found = self.imported(source.path, dialect.bound(each))
                return Lost.PRESENT if found is Lost.UNSURE else found
        stars = (self.module_of(source.path, each) for each in imports if each.name == "*")
        return _first_found(self.follow(module, [name]) for module in stars)

    def _is_namespace(self, source: Source, name: str) -> bool:
        return any(chunk.kind == "NamespaceDeclaration" for chunk in source.named.get(name, ()))


def _first_found(candidates: Iterator[Target]) -> Target:
    worst: Target = Lost.MISSING
    for candidate in candidates:
        if isinstance(candidate, Place) or candidate is Lost.PRESENT:
            return candidate
        if candidate is Lost.UNSURE:
            worst = candidate
    return worst


def _receiver(method: Chunk) -> str:
    """Go's name for `self`."""
    match = re.match(r"func \((\w+) ", method.signature or "")
    return match[1] if match else ""
