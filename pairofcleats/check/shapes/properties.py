"""Where types go by their shape: the properties of a type, from all the parts that give it some."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import FUNCTIONS, Place, join
from pairofcleats.languages.contracts import Contracts, Side, declared, has
from pairofcleats.model import Chunk

ALIAS, INTERFACE, CLASS = (f"{each}Declaration" for each in ("TypeAlias", "Interface", "Class"))
SHAPED = (ALIAS, INTERFACE, CLASS)

_MAX_DEPTH = 12
_ANY = Type("any")


class Written(NamedTuple):
    """A type, the definition that holds it, and the arguments that this definition was given."""

    type: Type
    side: Side
    given: Mapping[str, "Written"] = {}

    def part(self, type: Type) -> "Written":
        found = self.given.get(type.name)
        return found if found and not type.arguments else self._replace(type=type)

    @property
    def parts(self) -> list["Written"]:
        return [self.part(each) for each in self.type.arguments]

    @property
    def is_variable(self) -> bool:
        holders = filter(None, (self.side, self.side.owner))
        return any(self.type.name == p.name for s in holders for p in s.declared.type_parameters)

    def definitions(self) -> list[Side]:
        """Of the type that it names, if that is one of the project's."""
        side, name = self.side, self.type.name
        if not name.partition(".")[0].replace("$", "_").isidentifier() or self.is_variable:
            return []
        return types_at(side, side.graph.reference(side.file, side.scope, name))

    def arguments_for(self, target: Side) -> dict[str, "Written"]:
        own = target.declared.type_parameters
        given = dict(zip((each.name for each in own), self.parts, strict=False))
        for each in own[len(given) :]:
            if each.default:
                given[each.name] = Written(each.default, target, dict(given)).part(each.default)
        return given


class Property(NamedTuple):
    """It has several `forms` if it is overloaded, or if several parts declare it."""

    forms: tuple[Written, ...]
    owner: Place
    is_optional: bool = False
    is_readonly: bool = False
    is_hidden: bool = False


@dataclass
class Shape:
    properties: dict[str, Property] = field(default_factory=dict)
    # The named types that it is made of.
    sources: set[Place] = field(default_factory=set)
    # The parts that are no properties, and the names that those may supply. `*` is any name.
    others: list[Written] = field(default_factory=list)
    possible: set[str] = field(default_factory=set)
    is_object: bool = False

    def may_have(self, name: str) -> bool:
        return not self.possible.isdisjoint((name, "*"))

    def add(self, name: str, new: Property) -> None:
        if old := self.properties.get(name):
            fresh = (f for f in new.forms if all(f.type != each.type for each in old.forms))
            new = Property(
                (*old.forms, *fresh),
                old.owner,
                old.is_optional and new.is_optional,
                old.is_readonly and new.is_readonly,
                old.is_hidden and new.is_hidden,
            )
        self.properties[name] = new

    def join(self, other: "Shape", overridden: frozenset[str] = frozenset()) -> None:
        for name, each in other.properties.items():
            if name not in overridden:
                self.add(name, each)
        self.sources |= other.sources
        self.others += other.others
        self.possible |= other.possible
        self.is_object |= other.is_object


def types_at(side: Side, found: object) -> list[Side]:
    """A value may have the same name, and an interface may be declared in several pieces."""
    if not isinstance(found, Place):
        return []
    return [Side(side.graph, found, c) for c in side.graph.chunks(found) if c.kind in SHAPED]


def value_type(chunk: Chunk) -> Type:
    """Of a function or a member, as an object type would write it."""
    result = declared(chunk).type or _ANY
    if chunk.kind not in FUNCTIONS or "get" in chunk.modifiers:
        return result
    variables = tuple(
        Type("type_parameter", (Type(each.name), *each.bounds, *filter(None, [each.default])))
        for each in declared(chunk).type_parameters
    )
    taken = [Type("<>", variables)] if variables else []
    for each in (chunk.symbol and chunk.symbol.parameters) or ():
        mark = "..." if each.kind == "variadic" else "?" * each.optional
        taken.append(Type(mark, (each.declared or _ANY,)) if mark else each.declared or _ANY)
    return taken[0] if taken and "set" in chunk.modifiers else Type("->", (*taken, result))


def callable_forms(chunks: Sequence[Chunk]) -> list[Chunk]:
    """Overloads hide the definition that has the body."""
    heads = [each for each in chunks if each.kind in FUNCTIONS and not has(each, "default")]
    return heads or list(chunks)


def shape_of(written: Written, contracts: Contracts) -> Shape:
    return _Reader(contracts).of_type(written, 0)


def shape_at(side: Side, contracts: Contracts) -> Shape:
    """Of the type that is defined in the same place."""
    sides = types_at(side, side.place)
    return _Reader(contracts).of_definition(sides, {}, 0) if sides else Shape()


class _Reader:
    def __init__(self, contracts: Contracts) -> None:
        self._contracts = contracts
        self._open: list[Place] = []

    def of_type(self, written: Written, depth: int, *, is_base: bool = False) -> Shape:
        name = written.type.name
        if depth > _MAX_DEPTH:
            return _unread(written)
        if name == "{}":
            return self._literal(written)
        if name in ("&", "|"):
            shape = Shape()
            for each in written.parts:
                shape.join(self.of_type(each, depth + 1))
            possible = {*shape.properties, *shape.possible}
            return shape if name == "&" else Shape(others=[written], possible=possible)
        if sides := written.definitions():
            # A class is more than its shape, if it has private members.
            is_class = any(each.chunk.kind == CLASS for each in sides)
            if sides[0].place in self._open or (is_class and depth and not is_base):
                return _unread(written)
            shape = self.of_definition(sides, written.arguments_for(sides[0]), depth + 1)
            return shape if shape.is_object else Shape(others=[written], possible=shape.possible)
        if name in self._contracts.type_functions and written.type.arguments:
            return self._derived(written, depth) or _unread(written)
        is_empty = name in self._contracts.primitives or name in ("->", "unknown")
        return Shape(others=[written]) if is_empty else _unread(written)

    def of_definition(self, sides: list[Side], given: Mapping[str, Written], depth: int) -> Shape:
        side = sides[0]
        self._open.append(side.place)
        if side.chunk.kind == ALIAS:
            body = side.declared.type or _ANY
            shape = self.of_type(Written(body, side, given).part(body), depth + 1)
        else:
            shape = self._members(sides, given)
            own = frozenset(shape.properties)
            for each in sides:
                for base in each.declared.bases:
                    shape.join(self._base(Written(base, each, given), depth + 1), own)
        self._open.pop()
        shape.sources.add(side.place)
        if side.file.opaque:
            shape.possible.add("*")
        return shape

    def _base(self, base: Written, depth: int) -> Shape:
        """A class gets nothing from an interface that it implements."""
        kinds = {each.chunk.kind for each in base.definitions()}
        if base.side.chunk.kind == CLASS and kinds and CLASS not in kinds:
            return Shape()
        return self.of_type(base, depth, is_base=True)

    def _literal(self, written: Written) -> Shape:
        shape = Shape(is_object=True)
        for each in written.type.arguments:
            if each.name[0] != ":" or not each.arguments:
                _add_signature(shape, written.part(each))
                continue
            type, *marks = each.arguments
            is_optional = type.name == "?"
            form = written.part(type.arguments[0] if is_optional else type)
            found = Property((form,), written.side.place, is_optional, bool(marks))
            shape.add(each.name[1:], found)
        return shape

    def _members(self, sides: list[Side], given: Mapping[str, Written]) -> Shape:
        shape, side = Shape(is_object=True), sides[0]
        for each in sides:
            for signature in (f.declared for f in each.declared.fields if f.declared):
                _add_signature(shape, Written(signature, each, given))
        for name, chunk in _member_forms(side):
            member = Side(side.graph, Place(side.place.path, chunk.name or ""), chunk)
            if name == self._contracts.constructor and side.chunk.kind == CLASS:
                for kept in declared(chunk).fields:
                    form = Written(kept.declared or _ANY, member, given)
                    shape.add(kept.name, Property((form,), side.place, is_hidden=True))
                continue
            type = value_type(chunk)
            is_public = chunk.symbol and chunk.symbol.exposed and "protected" not in chunk.modifiers
            found = Property(
                (Written(type, member, given).part(type),),
                side.place,
                has(chunk, "optional"),
                has(chunk, "readonly") or "get" in chunk.modifiers,
                not is_public or self._contracts.is_internal(side.graph, member.place, chunk),
            )
            shape.add(name, found)
        return shape

    def _derived(self, written: Written, depth: int) -> Shape | None:
        effect, (source, *rest) = self._contracts.type_functions[written.type.name], written.parts
        keys = _keys(rest[0], depth) if rest else set()
        shape = self.of_type(source, depth + 1)
        if keys is None or not shape.is_object:
            return None
        if effect in ("only", "without"):
            every = shape.properties.items()
            shape.properties = {n: p for n, p in every if (n in keys) == (effect == "only")}
        else:
            shape.properties = {
                name: each._replace(is_readonly=True)
                if effect == "readonly"
                else each._replace(is_optional=effect == "optional")
                for name, each in shape.properties.items()
            }
        if effect == "only" and keys <= shape.properties.keys():
            shape.others, shape.possible = [], set()
        elif shape.others:  # What it does to those is not known.
            call = Type(written.type.name, written.type.arguments[1:])
            shape.others.append(written._replace(type=call))
        return shape


def _member_forms(side: Side) -> Iterator[tuple[str, Chunk]]:
    """Not those of a value or a namespace of the same name."""
    file, spans = side.file, [each.chunk.range for each in types_at(side, side.place)]
    for name in file.members(side.place.name):
        chunks = [
            chunk
            for chunk in file.named[join(side.place.name, name)]
            if not has(chunk, "static") and any(s.start <= chunk.range.start < s.end for s in spans)
        ]
        yield from ((name, chunk) for chunk in callable_forms(chunks))
        yield from ((name, c) for c in chunks if declared(c).fields and len(chunks) > 1)


def _add_signature(shape: Shape, signature: Written) -> None:
    shape.others.append(signature)
    if signature.type.name == "[]":  # An index signature, or a mapped type.
        shape.possible.add("*")


def _unread(written: Written) -> Shape:
    """Users choose a type parameter, so only its bound can be relied on to supply something."""
    own = written.side.declared.type_parameters
    is_free = any(each.name == written.type.name and not each.bounds for each in own)
    return Shape(others=[written], possible=set() if is_free else {"*"})


def _keys(written: Written, depth: int) -> set[str] | None:
    """The names in a union of strings."""
    name = written.type.name
    if name[0] == '"':
        return {name[1:-1]}
    parts = written.parts if name == "|" else []
    for side in written.definitions()[:1]:
        parts = [Written(side.declared.type, side)] if side.declared.type else []
    found = [_keys(each, depth + 1) for each in parts if depth < _MAX_DEPTH]
    return {key for each in found for key in each or ()} if found and None not in found else None
