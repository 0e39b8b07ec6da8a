"""What a written type stands for, and which types a type inherits from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pairofcleats.declarations import Declaration, Type
from pairofcleats.graph.names import Names
from pairofcleats.graph.scopes import TYPES, Scopes, Spot, around, owner_of
from pairofcleats.languages.codebase import UNKNOWN, Place, Unplaced
from pairofcleats.languages.typerules import TypeRules
from pairofcleats.model import Chunk

_MAX_DEPTH = 8
_NO_RULES = TypeRules()
_UNDECLARED = Declaration()


class Instance(NamedTuple):
    """A value of a type. One from outside the codebase has only a name."""

    place: Place | None
    name: str
    arguments: tuple["Typed", ...] = ()


Typed = Instance | Unplaced


def declared(chunk: Chunk) -> Declaration:
    return (chunk.symbol and chunk.symbol.declaration) or _UNDECLARED


def instance_of(place: Place) -> Instance:
    return Instance(place, place.own_name)


def _identity(value: Instance) -> object:
    """An object type has no name that would tell it from another."""
    return value if value.name == "{}" else value.place or value.name


class Types:
    def __init__(self, names: Names) -> None:
        self.names = names
        self.scopes = Scopes(names)
        self._rules: dict[str, TypeRules] = {}
        self._bases: dict[Place, list[tuple[Spot, Type]]] = {}
        self._lineages: dict[Instance, list[Instance]] = {}

    def rules(self, path: str) -> TypeRules:
        if path not in self._rules:
            modules = self.names.modules(path)
            self._rules[path] = modules.type_rules if modules else _NO_RULES
        return self._rules[path]

    def spots(self, place: Place, *kinds: str) -> list[Spot]:
        file = self.names.code.get(place.path)
        chunks = file.named.get(place.name, ()) if file and place.name else ()
        return [Spot(file, c) for c in chunks if file and (not kinds or c.kind in kinds)]

    def read(
        self, spot: Spot, type: Type | None, receiver: Instance | None = None, depth: int = 0
    ) -> Typed:
        """`receiver` is the object whose member declares the type. It fills in type parameters."""
        if type is None or depth > _MAX_DEPTH:
            return UNKNOWN
        rules, last = self.rules(spot.file.path), type.name.rpartition(".")[2]
        if last in rules.anything:
            return UNKNOWN
        if last in rules.unions:
            rest = [each for each in type.arguments if each.name not in rules.nothing]
            return self.read(spot, rest[0], receiver, depth + 1) if len(rest) == 1 else UNKNOWN
        if (variable := self._variable(spot, type.name, receiver, depth)) is not None:
            return variable
        arguments = tuple(self.read(spot, each, receiver, depth + 1) for each in type.arguments)
        place = self._named(spot, type.name) if last.isidentifier() else None
        if last in rules.wrappers and arguments and not (place and self._has_members(place)):
            return arguments[0]
        if place is None:
            return Instance(None, last, arguments)
        if last in rules.own_type and receiver:
            return receiver
        return Instance(place, place.own_name, arguments) if self.spots(place, *TYPES) else UNKNOWN

    def _has_members(self, place: Place) -> bool:
        return any(each.file.members(place.name) for each in self.spots(place))

    def _named(self, spot: Spot, name: str) -> Place | None:
        head, *rest = name.split(".")
        if head in self.rules(spot.file.path).own_type:
            return None if rest else self.scopes.own_type(spot, head)
        found = self.names.follow(self.scopes.symbol(spot, head), rest)
        if rest and not isinstance(found, Place):
            found = self.qualified(spot, [head, *rest]) or found
        return found if isinstance(found, Place) else None

    def qualified(self, spot: Spot, steps: Sequence[str]) -> Place | None:
        """A symbol that is written with its whole package, and so needs no import."""
        modules = self.names.modules(spot.file.path)
        lead = modules.qualified(spot.file.path, steps) if modules else None
        found = self.names.follow(*lead) if lead else None
        return found if isinstance(found, Place) else None

    def _variable(
        self, spot: Spot, name: str, receiver: Instance | None, depth: int
    ) -> Typed | None:
        """What a type parameter of that name comes to, if there is one."""
        for chunk in around(spot.file, spot.chunk):
            for at, each in enumerate(declared(chunk).type_parameters):
                if each.name != name:
                    continue
                home = Place(spot.file.path, chunk.name or "")
                given = receiver.arguments[at:] if receiver and receiver.place == home else ()
                if given and isinstance(given[0], Instance):
                    return given[0]
                return self.read(spot, each.bounds[0], None, depth + 3) if each.bounds else UNKNOWN
        return None

    def lineage(self, value: Instance) -> list[Instance]:
        """It, then all that it extends, implements or is an alias of, the nearest first."""
        if value not in self._lineages:
            found, seen = [value], {_identity(value)}
            for each in found:
                for spot, type in self._written_bases(each.place) if each.place else ():
                    base = self.read(spot, type, each, _MAX_DEPTH // 2)
                    if isinstance(base, Instance) and _identity(base) not in seen:
                        seen.add(_identity(base))
                        found.append(base)
            self._lineages[value] = found
        return self._lineages[value]

    def properties(self, value: Instance) -> dict[str, Typed]:
        """Those that it has from object types."""
        return {
            each.name[1:]: each.arguments[0]
            for part in self.lineage(value)
            if part.name == "{}"
            for each in part.arguments
            if isinstance(each, Instance) and each.name[0] == ":" and each.arguments
        }

    def _written_bases(self, place: Place) -> list[tuple[Spot, Type]]:
        if place not in self._bases:
            self._bases[place] = list(self._find_bases(place))
        return self._bases[place]

    def _find_bases(self, place: Place) -> Iterator[tuple[Spot, Type]]:
        for spot in self.spots(place, *TYPES):
            own = declared(spot.chunk)
            yield from ((spot, base) for base in own.bases)
            if own.type:
                parts = own.type.arguments if own.type.name == "&" else (own.type,)
                yield from ((spot, each) for each in parts)
        modules = self.names.modules(place.path)
        for file in self.names.homes(place) if modules and modules.has_impl_blocks else ():
            blocks = (c for c in file.outline.chunks if c.kind == "ImplDeclaration")
            for block in (c for c in blocks if c.symbol and c.symbol.parent == place.name):
                yield from ((Spot(file, block), base) for base in declared(block).bases)

    def owner(self, member: Place) -> Place | None:
        """The type that has a member, which may be declared in another file."""
        direct = owner_of(member)
        if self.spots(direct):
            return direct
        spots = self.spots(member) if direct.name else ()
        return self._named(spots[0], direct.name) if spots else None
