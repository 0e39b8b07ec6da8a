"""Compares types property by property, and follows them into the types that no module offers."""

from collections.abc import Callable, Iterator, Sequence, Set
from functools import cached_property
from typing import NamedTuple

from pairofcleats.check.shapes.change import Change
from pairofcleats.check.shapes.properties import (
    ALIAS,
    CLASS,
    Property,
    Shape,
    Written,
    callable_forms,
    shape_at,
    shape_of,
    types_at,
    value_type,
)
from pairofcleats.check.shapes.roles import Role, role_of
from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import FUNCTIONS, Place
from pairofcleats.languages.contracts import Break, Side

_NOTHING = ("null", "undefined", "void")
_MAX_DEPTH = 12


class Found(NamedTuple):
    """`holder` is the type that changed, in both versions, unless that is the public symbol."""

    what: Break
    holder: tuple[Place, Place] | None


class _Way(NamedTuple):
    """How users come to a type."""

    role: Role
    holder: tuple[Place, Place] | None = None
    member: str = ""
    is_sure: bool = True
    depth: int = 0

    def found(self, what: Break) -> Found:
        unsure = what.unsure or not self.is_sure
        return Found(what._replace(member=self.member, unsure=unsure), self.holder)


class Objects:
    """For one public symbol. `hidden` are the types that are worth following."""

    def __init__(
        self, change: Change, hidden: Set[Place], is_offered: Callable[[Place], bool]
    ) -> None:
        self._change, self._contracts = change, change.contracts
        self._hidden, self._is_offered = hidden, is_offered
        self._seen: set[tuple[object, ...]] = set()
        # The hidden types whose values users get from this symbol.
        self.received: set[Place] = set()

    @cached_property
    def shapes(self) -> tuple[Shape, Shape]:
        change = self._change
        return shape_at(change.was, self._contracts), shape_at(change.now, self._contracts)

    def of_type(self, symbols: tuple[Set[str], Set[str]]) -> Iterator[Found]:
        """An alias or an interface. Other rules judge the members that are `symbols`."""
        was, now = self._change.was, self._change.now
        (old, new), way = self.shapes, _Way(role_of(was))
        has_alias = ALIAS in (was.chunk.kind, now.chunk.kind)
        if old.is_object and new.is_object:
            judged = {
                name
                for name in (*old.properties, *new.properties)
                if not has_alias
                and (name in symbols[0] or name not in old.properties)
                and (name in symbols[1] or name not in new.properties)
            }
            yield from self._properties(old, new, way, judged)
            yield from self._others(old, new, way, is_judged=not has_alias)
        elif was.declared.type and now.declared.type:
            bodies = Written(was.declared.type, was), Written(now.declared.type, now)
            yield from self._follow(*bodies, way)

    def of_value(self, before: Sequence[Side], after: Sequence[Side], name: str) -> Iterator[Found]:
        """A function or a value, or with a `name`, a member of one or of a class."""
        old, new = (
            [s for s in sides if s.chunk in callable_forms([each.chunk for each in sides])]
            for sides in (before, after)
        )
        for was in old:
            # A field is public unless it says otherwise, so its hidden type may be no promise.
            is_field = bool(name) and was.chunk.kind not in FUNCTIONS
            way = _Way(Role.RECEIVED, member=name, is_sure=len(new) <= len(old) and not is_field)
            same = [each for each in new if each.chunk.signature == was.chunk.signature]
            for now in (same or new * (len(old) == len(new) == 1))[:1]:
                if was.chunk.kind == now.chunk.kind:
                    types = (Written(value_type(each.chunk), each) for each in (was, now))
                    yield from self._follow(next(types), next(types), way)
                    yield from self.of_head(was, now, name)

    def of_head(self, was: Side, now: Side, name: str = "") -> Iterator[Found]:
        """The bounds of type parameters, and the type arguments of a class's bases."""
        way = _Way(Role.SUPPLIED, member=name, is_sure=False)
        pairs = zip(was.declared.type_parameters, now.declared.type_parameters, strict=False)
        for bound in (b for old, new in pairs for b in old.bounds if b in new.bounds):
            yield from self._follow(Written(bound, was), Written(bound, now), way)
        bases = [each for each in was.declared.bases if each in now.declared.bases]
        for each in (argument for base in bases for argument in base.arguments):
            way = way._replace(role=Role.UNKNOWN)
            yield from self._follow(Written(each, was), Written(each, now), way)

    def _properties(
        self, old: Shape, new: Shape, way: _Way, judged: Set[str] = frozenset()
    ) -> Iterator[Found]:
        shared = old.sources & new.sources - {self._change.was.place}
        for name, was in old.properties.items():
            now, here = new.properties.get(name), way._replace(member=name)
            if was.is_hidden or (way.holder and name.startswith("_")):
                continue
            is_own = was.owner not in shared or not self._is_offered(was.owner)
            if now is None:
                if name not in judged and (is_own or self._has(self._change.now, was.owner, name)):
                    doubt = ", unless another part of the type has it" * new.may_have(name)
                    yield here.found(
                        Break("symbol-removed", "", f"was removed{doubt}", bool(doubt))
                    )
            elif is_own or was.owner != now.owner or self._is_same_at_home(was, name):
                if name not in judged:
                    yield from self._property(was, now, here)
                # Users call a method, whoever supplies the rest of its object.
                is_method = was.forms[0].side.chunk.kind in FUNCTIONS
                here = here._replace(role=way.role or Role.RECEIVED) if is_method else here
                for pair in zip(was.forms, now.forms, strict=False):
                    if len(was.forms) == len(now.forms):
                        yield from self._follow(*pair, here)
        for name, now in new.properties.items() if way.role != Role.RECEIVED else ():
            if name in old.properties or name in judged or now.is_optional:
                continue
            is_own = now.owner not in shared or not self._is_offered(now.owner)
            if is_own or self._has(self._change.was, now.owner, name):
                problem, unsure = "is new, and has to be supplied", old.may_have(name)
                what = Break("member-required", "", problem, not way.role or unsure)
                yield way._replace(member=name).found(what)

    def _at_home(self, version: Side, owner: Place, name: str) -> Property | None:
        """What changes in a public type is reported there, and not in each that includes it."""
        shapes = (shape_at(each, self._contracts) for each in types_at(version, owner))
        return next(shapes, Shape()).properties.get(name)

    def _has(self, version: Side, owner: Place, name: str) -> bool:
        return self._at_home(version, owner, name) is not None

    def _is_same_at_home(self, property: Property, name: str) -> bool:
        found = (
            self._at_home(each, property.owner, name)
            for each in (self._change.was, self._change.now)
        )
        old, new = (p and ([f.type for f in p.forms], p.is_optional, p.is_readonly) for p in found)
        return old == new

    def _property(self, was: Property, now: Property, way: _Way) -> Iterator[Found]:
        if now.is_hidden and not was.is_hidden:
            # Neither a name that was private by convention, nor a parameter that declares it.
            if (
                way.member[:1] != "_"
                and now.forms[0].side.place.own_name != self._contracts.constructor
            ):
                yield way.found(Break("visibility-narrowed", "", "is no longer public"))
            return
        if now.is_readonly > was.is_readonly and not (way.holder and way.role == Role.SUPPLIED):
            yield way.found(
                Break("modifier-changed", "readonly", "is now read-only", bool(way.holder))
            )
        old, new = list(was.forms), list(now.forms)
        if len(old) > 1 or len(new) > 1:  # Which form stands for which is not known.
            way = way._replace(is_sure=False)
            old, new = _unmatched(old, new) or old[:1], _unmatched(new, old) or new[:1]
            if not _unmatched(was.forms, now.forms):
                new = [each for each in now.forms if _text(each) == _text(old[0])]
        one, other = old[0], new[0]
        if one.type.name == "->" == other.type.name:
            if Role.RECEIVED in way.role and _needs_more(one.type, other.type):
                problem, unsure = "has a new required parameter", way.role != Role.RECEIVED
                yield way.found(Break("parameter-required", "", problem, unsure))
                return
            if way.role or not _needs_more(one.type, other.type):
                other = other._replace(type=_as_called(one.type, other.type))
        if _text(one) != _text(other) or was.is_optional != now.is_optional:
            yield from self._retyped(_as(one, was.is_optional), _as(other, now.is_optional), way)

    def _others(self, old: Shape, new: Shape, way: _Way, *, is_judged: bool) -> Iterator[Found]:
        """The parts that are no properties."""
        for was in old.others:
            for now in [each for each in new.others if _text(each) == _text(was)][:1]:
                yield from self._follow(was, now, way, is_part=True)
        gone, came = _unmatched(old.others, new.others), _unmatched(new.others, old.others)
        if is_judged or not (gone or came):
            return
        before, after = ([self._plain(each) for each in parts] for parts in (gone, came))
        lost = [each for each, plain in zip(gone, before, strict=True) if plain not in after]
        added = [each for each, plain in zip(came, after, strict=True) if plain not in before]
        if lost and added:
            problem = self._change.step(
                "changed its type in part,", _text(lost[0]), _text(added[0])
            )
        elif lost or (added and way.role != Role.RECEIVED):
            part = self._change.shown(_text((lost or added)[0]))
            problem = f"{'no longer' if lost else 'now'} includes {part}"
        else:
            return
        yield way.found(Break("signature-changed", "", problem))

    def _retyped(self, old: Written, new: Written, way: _Way) -> Iterator[Found]:
        written, plain = (_text(old), _text(new)), (self._plain(old), self._plain(new))
        # As the argument of an unknown generic type, one that only gains cases is seldom harmful.
        role = way.role or (way.role if way.is_sure else Role.SUPPLIED)
        yield from map(way.found, self._change.misfit(written, plain, role, "changed its type"))

    def _plain(self, written: Written) -> Type:
        used = {name for name in written.given if _mentions(written.type, name)}
        given = {name: self._plain(written.given[name]) for name in used}
        return self._change.types.plain(written.type, written.side, given)

    def _leads_on(self, written: Written) -> bool:
        is_hidden = any(each.place in self._hidden for each in written.definitions()[:1])
        return is_hidden or any(map(self._leads_on, written.parts))

    def _follow(
        self, old: Written, new: Written, way: _Way, *, is_part: bool = False
    ) -> Iterator[Found]:
        """Other rules judge what is written here. This looks at what its names stand for."""
        if not self._hidden or way.depth > _MAX_DEPTH or not self._leads_on(old):
            return
        old, new, way = _present(old), _present(new), way._replace(depth=way.depth + 1)
        name, targets = old.type.name, old.definitions()
        if targets and targets[0].place in self._hidden:
            yield from self._named(old, new, targets[0], way)
        elif name == "&" or (name in self._contracts.type_functions and not is_part):
            yield from self._combined(old, new, way)
        elif name == new.type.name:
            yield from self._operands(old, new, way, is_part=is_part)

    def _operands(self, old: Written, new: Written, way: _Way, *, is_part: bool) -> Iterator[Found]:
        name = old.type.name
        if name == "|":
            yield from self._options(old, new, way)
        elif name == "{}":
            have = {each.type.name: each for each in new.parts}
            for each in old.parts:
                if each.type.name[0] == ":" and each.type.name in have:
                    for pair in zip(each.parts[:1], have[each.type.name].parts, strict=False):
                        yield from self._follow(*pair, way)
        elif name in ("->", *self._contracts.constructor_types) and new.parts:
            (_, had, gave), (_, taken, result) = _split(old.type), _split(new.type)
            back = way._replace(role=way.role.opposite)
            for was, now in zip(had, taken, strict=False):
                yield from self._follow(old.part(was), new.part(now), back)
            yield from self._follow(old.part(gave), new.part(result), way)
        elif len(old.parts) == len(new.parts):
            is_held = name in self._contracts.containers and not old.definitions()
            # What another generic type does with its arguments is not known.
            inner = way if is_held else way._replace(role=Role.UNKNOWN, is_sure=False)
            if is_held or (name not in self._contracts.type_operators and not is_part):
                for pair in zip(old.parts, new.parts, strict=True):
                    yield from self._follow(*pair, inner)

    def _named(self, old: Written, new: Written, target: Side, way: _Way) -> Iterator[Found]:
        successors = new.definitions()
        holder = target.place, successors[0].place if successors else target.place
        key = holder, _text(old), _text(new), way.role, way.is_sure
        if key in self._seen:
            return
        self._seen.add(key)
        if Role.RECEIVED in way.role:
            self.received.add(target.place)
        if target.chunk.kind == CLASS:  # Users cannot make one, so they only pass it back.
            if way.role == Role.SUPPLIED:
                return
            way = way._replace(role=Role.RECEIVED)
        inside = way._replace(holder=holder, member="")
        was, now = shape_of(old, self._contracts), shape_of(new, self._contracts)
        if was.is_object and now.is_object:
            yield from self._properties(was, now, inside)
            yield from self._others(was, now, inside, is_judged=target.chunk.kind == CLASS)
        elif successors and old.type.name == new.type.name:
            one, other = _meaning(old, target), _meaning(new, successors[0])
            found = list(self._follow(one, other, inside))
            if _text(one) != _text(other) or was.is_object != now.is_object:
                found += self._retyped(one, other, inside)
            yield from found

    def _combined(self, old: Written, new: Written, way: _Way) -> Iterator[Found]:
        """A property may go from one part to another. Only those of hidden types are news."""
        was, now = shape_of(old, self._contracts), shape_of(new, self._contracts)
        if not (was.is_object and now.is_object):
            return
        every = {**now.properties, **was.properties}
        for owner in sorted({each.owner for each in every.values()}):
            key = owner, _text(old), _text(new), way.role, way.is_sure
            if key in self._seen:
                continue
            self._seen.add(key)
            names = {name for name, each in every.items() if each.owner == owner}
            if owner in self._hidden and owner != old.side.place:
                self.received.update([owner] * (Role.RECEIVED in way.role))
                inside = way._replace(holder=(owner, owner))
                yield from self._properties(_only(was, names), _only(now, names), inside)
            else:
                for name in sorted(names & was.properties.keys() & now.properties.keys()):
                    forms = was.properties[name].forms[0], now.properties[name].forms[0]
                    yield from self._follow(*forms, way)

    def _options(self, old: Written, new: Written, way: _Way) -> Iterator[Found]:
        """A case may go from one option to another, so the union has the last word."""
        have = {_text(each): each for each in new.parts}
        pairs = [(each, have[_text(each)]) for each in old.parts if _text(each) in have]
        found = [each for pair in pairs for each in self._follow(*pair, way)]
        is_same = len(pairs) == len(old.parts) == len(new.parts)
        for each in found:
            if each.what.member:
                yield Found(each.what._replace(unsure=each.what.unsure or not is_same), each.holder)
            elif any(self._retyped(old, new, way)):
                yield each


def _text(written: Written) -> Type:
    """With the type arguments filled in."""
    if not written.given:
        return written.type
    return Type(written.type.name, tuple(map(_text, written.parts)))


def _unmatched(these: Sequence[Written], those: Sequence[Written]) -> list[Written]:
    known = set(map(_text, those))
    return [each for each in these if _text(each) not in known]


def _mentions(type: Type, name: str) -> bool:
    return type.name == name or any(_mentions(each, name) for each in type.arguments)


def _split(function: Type) -> tuple[tuple[Type, ...], list[Type], Type]:
    """Its list of type parameters if it has one, its parameters, and its result."""
    *taken, result = function.arguments
    start = int(bool(taken) and taken[0].name == "<>")
    return tuple(taken[:start]), taken[start:], result


def _needs_more(old: Type, new: Type) -> bool:
    return any(each.name not in ("?", "...") for each in _split(new)[1][len(_split(old)[1]) :])


def _as_called(old: Type, new: Type) -> Type:
    """The new function, less what the users of the old one cannot notice."""
    (old_head, had, gave), (head, taken, result) = _split(old), _split(new)
    before, after = (
        [p.arguments[0].name for listed in each for p in listed.arguments if p.arguments]
        for each in (old_head, head)
    )
    names = dict(zip(after, before, strict=True)) if len(before) == len(after) else {}

    def renamed(type: Type) -> Type:
        return Type(names.get(type.name, type.name), tuple(map(renamed, type.arguments)))

    return renamed(Type("->", (*head, *taken[: len(had)], gave if gave.name == "void" else result)))


def _as(written: Written, is_optional: bool) -> Written:
    return written._replace(type=Type("?", (written.type,))) if is_optional else written


def _present(written: Written) -> Written:
    """What is left when the value is not missing."""
    if written.type.name in ("?", "|"):
        rest = [each for each in written.parts if each.type.name not in _NOTHING]
        return _present(rest[0]) if len(rest) == 1 else written
    return written


def _meaning(written: Written, target: Side) -> Written:
    body = target.declared.type
    return Written(body, target, written.arguments_for(target)).part(body) if body else written


def _only(shape: Shape, names: Set[str]) -> Shape:
    kept = {name: each for name, each in shape.properties.items() if name in names}
    return Shape(kept, shape.sources, shape.others, shape.possible, shape.is_object)
