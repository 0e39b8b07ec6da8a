"""Follows a route, step by step, through the types that the code declares."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from pairofcleats.graph import overloads
from pairofcleats.graph.memo import Memo
from pairofcleats.graph.names import Names
from pairofcleats.graph.scopes import TYPES, Spot, is_value_named
from pairofcleats.graph.types import Instance, Typed, Types, declared, instance_of
from pairofcleats.languages.codebase import (
    ABSENT,
    FUNCTIONS,
    UNKNOWN,
    VALUES,
    Place,
    Unplaced,
)
from pairofcleats.languages.typerules import TypeRules
from pairofcleats.references import CALLED, ELEMENT, RETURNED, Argument, Local

# The name of a value that has the members of its arguments, which are the bases of a type.
_SUPER = "(bases)"
_GUESSES: tuple[Typed, Typed] = UNKNOWN, UNKNOWN


class Named(NamedTuple):
    """A symbol or a module, and the object through which it was reached, if any."""

    place: Place
    receiver: Instance | None = None


class Foreign(NamedTuple):
    """A name from outside the codebase, and the object that has it, if any."""

    name: str
    receiver: Instance | None = None


Value = Named | Foreign | Instance | Unplaced


class Values:
    def __init__(self, names: Names) -> None:
        self.names = names
        self.types = Types(names)
        self._scopes = self.types.scopes
        self._memo = Memo()

    def trace(self, spot: Spot, steps: Sequence[str], *, is_called: bool = False) -> list[Value]:
        """What the route has come to after each step."""
        rules = self.types.rules(spot.file.path)
        calls_head = steps[1] == CALLED if len(steps) > 1 else is_called
        found = [self._head(spot, steps[0], rules, calls_head)]
        for at, step in enumerate(steps[1:], 1):
            last = found[-1]
            if step == CALLED:
                found.append(
                    last if at == 1 and _is_own(steps[0], rules) else self._result(last, rules)
                )
            elif step == ELEMENT:
                found.append(self._element(self.typed(last), rules))
            elif isinstance(last, Foreign) and not last.receiver:
                place = self.types.qualified(spot, steps[: at + 1])
                found.append(Named(place) if place else Foreign(step))
            else:
                found.append(self._member(last, step, rules))
        return found

    def typed(self, value: Value) -> Typed:
        """The type of a value, or of what a field, a constant or a property holds."""
        if isinstance(value, Foreign):
            return UNKNOWN
        if not isinstance(value, Named):
            return value
        return self._memo.get(value, partial(self._held, value), *_GUESSES)

    def _head(self, spot: Spot, name: str, rules: TypeRules, is_called: bool) -> Value:
        modules = self.names.modules(spot.file.path)
        if modules is None or name in ("", "?"):
            return UNKNOWN
        if name in rules.super_names or name in modules.self_names:
            own = self._scopes.own_type(spot, (*modules.self_names, name)[0])
            if own and name in modules.self_names:
                return instance_of(own)
            if own:
                bases = self.types.lineage(instance_of(own))[1:]
                return Instance(None, _SUPER, tuple(bases))
        is_apart = is_called and rules.methods_are_apart
        if not is_apart and (variable := self._scopes.variable(spot, name)):
            return self._variable(Spot(spot.file, variable[1]), variable[0])
        found = self._scopes.symbol(spot, name)
        if isinstance(found, Place):
            is_member = modules.implicit_self and self.types.spots(found, *FUNCTIONS, *VALUES)
            return Named(found, self._heir(spot, found) if is_member else None)
        return Foreign(name)

    def _heir(self, spot: Spot, member: Place) -> Instance | None:
        """The object that a member's bare name is taken from."""
        own = self._scopes.own_type(spot, "this")
        if own and self.names.member(own, member.own_name) == member:
            return instance_of(own)
        owner = self.types.owner(member)
        return instance_of(owner) if owner and self.types.spots(owner, *TYPES) else None

    def _variable(self, spot: Spot, local: Local) -> Typed:
        def find() -> Typed:
            if local.type:
                return self.types.read(spot, local.type)
            return self.type_of(spot._replace(offset=local.bound_at - 1), local.value)

        return self._memo.get((spot.file.path, local), find, *_GUESSES)

    def type_of(self, spot: Spot, route: str) -> Typed:
        found = self.typed(self.trace(spot, route.split("."))[-1])
        return found if isinstance(found, Instance) else UNKNOWN

    def _held(self, value: Named) -> Typed:
        rules = self.types.rules(value.place.path)
        for spot in self.types.spots(value.place):
            chunk, own = spot.chunk, declared(spot.chunk)
            if chunk.kind in FUNCTIONS and rules.getters.intersection(chunk.modifiers):
                return self._returned(spot, value.receiver)
            if chunk.kind in VALUES and own.type:
                return self.types.read(spot, own.type, value.receiver)
            if chunk.kind in VALUES and chunk.symbol:
                owner = self.types.owner(value.place)
                if owner and self.types.spots(owner, "EnumDeclaration"):
                    return instance_of(owner)
                held = (e for e in chunk.symbol.locals if is_value_named(chunk, e.name))
                return _first(self._variable(spot, each) for each in held)
        return UNKNOWN

    def _member(self, value: Value, name: str, rules: TypeRules) -> Value:
        if isinstance(value, Named):
            place, is_type = value.place, bool(self.types.spots(value.place, *TYPES))
            if is_type and name in (rules.maker, "this"):
                return value if name == rules.maker else instance_of(place)
            found = self.names.member(place, name)
            if isinstance(found, Place):
                return Named(found)
            if is_type:
                inherited = self._of_instance(instance_of(place), name, rules)
                return Named(inherited.place) if isinstance(inherited, Named) else inherited
            if not self.types.spots(place, *VALUES, *FUNCTIONS):
                return found if found is ABSENT else UNKNOWN
        held = self.typed(value)
        if isinstance(held, Instance):
            return self._of_instance(held, name, rules)
        return ABSENT if isinstance(value, Named) and found is ABSENT else UNKNOWN

    def _of_instance(self, value: Instance, name: str, rules: TypeRules) -> Value:
        if value.name == _SUPER:
            lineage = [each for each in value.arguments if isinstance(each, Instance)]
        else:
            lineage = self.types.lineage(value)
        worst = ABSENT
        for each in lineage:
            found = self.names.member(each.place, name) if each.place else ABSENT
            if each.place and rules.field_prefix and not isinstance(found, Place):
                found = self.names.member(each.place, rules.field_prefix + name)
            if isinstance(found, Place):
                return Named(found, each)
            if (held := self._unlisted(each, name)) is not None:
                return held
            worst = worst if found is ABSENT else UNKNOWN
        if embedded := next((each for each in lineage[1:] if each.name == name), None):
            return embedded
        if value.place and (name in rules.gives_same or name in rules.gives):
            return Foreign(name, value)
        outer = next((each for each in lineage if not each.place), None)
        is_known = outer and (outer.name.isidentifier() or outer.name == "[]")
        return Foreign(name, outer) if is_known and not value.place else UNKNOWN if outer else worst

    def _unlisted(self, owner: Instance, name: str) -> Typed | None:
        """A field that is no symbol: one that a method assigns, or a parameter declares."""
        if owner.place is None:
            named = (e for e in owner.arguments if isinstance(e, Instance) and e.name == f":{name}")
            return next((each.arguments[0] for each in named if each.arguments), None)
        modules = self.names.modules(owner.place.path)
        for spot in self.types.spots(owner.place, *TYPES)[:1] if modules else ():
            assert modules is not None
            file, inside = spot.file, f"{owner.place.name}."
            makers = [c for each in modules.constructors for c in file.named.get(inside + each, ())]
            for chunk in (spot.chunk, *makers):
                for each in (
                    each for each in declared(chunk).fields if each.name.lstrip("$") == name
                ):
                    return self.types.read(Spot(file, chunk), each.declared, owner)
            assigned = [
                (Spot(file, chunk), each)
                for word in modules.self_names[:1]
                for each, chunk in self._scopes.variables(file, f"{word}.{name}")
                if (chunk.name or "").startswith(inside)
            ]
            if assigned:
                return _first(self._variable(*each) for each in assigned)
        return None

    def _result(self, value: Value, rules: TypeRules) -> Typed:
        if isinstance(value, Foreign):
            return self._foreign_result(value, rules)
        if isinstance(value, Named):
            if self.types.spots(value.place, *TYPES):
                return instance_of(value.place)
            spots = self.types.spots(value.place, *FUNCTIONS)
            results = {self._returned(spot, value.receiver) for spot in spots}
            if results == {UNKNOWN} and value.place.own_name in rules.gives_self:
                return value.receiver or UNKNOWN
            known = [each for each in results if isinstance(each, Instance)]
            if len({each[:2] for each in known}) == 1 and len(known) == len(results):
                return known[0] if len(known) == 1 else known[0]._replace(arguments=())
            if spots:
                return UNKNOWN
        held = self.typed(value)
        for each in self.types.lineage(held) if isinstance(held, Instance) else ():
            if each.name in rules.functions and each.arguments:
                return each.arguments[-1]
        return UNKNOWN

    def _returned(self, spot: Spot, receiver: Instance | None) -> Typed:
        if type := declared(spot.chunk).type:
            return self.types.read(spot, type, receiver)
        variables = spot.chunk.symbol.locals if spot.chunk.symbol else ()
        results = {self._variable(spot, each) for each in variables if each.name == RETURNED}
        return results.pop() if len(results) == 1 else UNKNOWN

    def _foreign_result(self, callee: Foreign, rules: TypeRules) -> Typed:
        name, receiver = callee
        if name in rules.gives:
            return Instance(None, rules.gives[name])
        if receiver is None:
            is_type = name in rules.builtins or (name[:1].isupper() and rules.calls_types)
            return Instance(None, name) if is_type else UNKNOWN
        if name in rules.gives_same:
            return receiver
        return self._element(receiver, rules) if name in rules.gives_element else UNKNOWN

    def _element(self, value: Typed, rules: TypeRules) -> Typed:
        for each in self.types.lineage(value) if isinstance(value, Instance) else ():
            if not each.place and each.arguments and each.name not in ("()", "{}", "tuple"):
                return each.arguments[-1 if each.name in rules.maps else 0]
        return UNKNOWN

    def constructor(self, value: Value) -> Named | None:
        """What runs when a type is called: its own constructor, or the one that it inherits."""
        if isinstance(value, Named) and self.types.spots(value.place, *TYPES):
            value = instance_of(value.place)
        if not isinstance(value, Instance):
            return None
        lineage = value.arguments if value.name == _SUPER else self.types.lineage(value)
        for place in (each.place for each in lineage if isinstance(each, Instance) and each.place):
            modules = self.names.modules(place.path)
            for name in (modules.constructors or (place.own_name,)) if modules else ():
                if self.types.spots(found := Place(place.path, f"{place.name}.{name}"), *FUNCTIONS):
                    return Named(found)
            if not (modules and modules.constructors):
                break  # One that has the name of its type is not inherited.
        return None

    def overloads(self, spot: Spot, callee: Named, arguments: Sequence[Argument]) -> list[Spot]:
        """The definitions that a call may mean, inherited ones included."""
        own = self.types.spots(callee.place, *FUNCTIONS)
        places = [callee.place]
        for each in self.types.lineage(callee.receiver) if callee.receiver else ():
            found = self.names.member(each.place, callee.place.own_name) if each.place else None
            places += [found] if isinstance(found, Place) and found not in places else []
        spots = [each for place in places for each in self.types.spots(place, *FUNCTIONS)]
        if len(spots) < 2 or any(each.name == "*" for each in arguments):
            return own or spots
        given = [self.type_of(spot, each.route) for each in arguments]
        return overloads.choose(self.types, spots, arguments, given) or own


def _is_own(name: str, rules: TypeRules) -> bool:
    return name in rules.super_names or name in rules.own_type


def _first(values: Iterator[Typed]) -> Typed:
    return next((each for each in values if isinstance(each, Instance)), UNKNOWN)
