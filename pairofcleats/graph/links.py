"""Resolves each use of a name in a file to the symbols that it means."""

from collections.abc import Callable, Iterator
from enum import Enum
from typing import NamedTuple

from pairofcleats.graph.names import steps_of
from pairofcleats.graph.scopes import NOWHERE, TYPES, Spot
from pairofcleats.graph.types import Instance
from pairofcleats.graph.values import Foreign, Named, Value, Values
from pairofcleats.languages.codebase import ABSENT, FUNCTIONS, UNKNOWN, CodeFile, Place
from pairofcleats.model import Chunk
from pairofcleats.references import CALLED, Argument, Reference

_ANY_ARGUMENTS = (Argument("?", "*"),)


class How(Enum):
    CALL = 0
    READ = 1
    # The receiver has no known type, or the arguments fit several overloads.
    UNSURE = 2
    # The name is surely not there.
    ABSENT = 3
    # The receiver's type is from outside the codebase.
    FOREIGN = 4
    # It is a property of an object type, and so is no symbol.
    PROPERTY = 5


class Link(NamedTuple):
    """`receiver` is set where an override may run instead. `overload` is set among several."""

    how: How
    name: str
    target: Place | None = None
    receiver: Instance | None = None
    overload: Chunk | None = None


def uses_in(chunk: Chunk) -> Iterator[tuple[Reference, bool]]:
    """Each with whether it is a call. Some calls, as in older outlines, are known only as edges."""
    calls = chunk.symbol.references if chunk.symbol else ()
    yield from ((each, True) for each in calls)
    yield from ((each, False) for each in (chunk.symbol.reads if chunk.symbol else ()))
    known = {each.route.rpartition(".")[2] for each in calls}
    for steps in (steps_of(edge.to) for edge in chunk.edges if edge.type == "call"):
        if steps[-1] not in known:
            line = chunk.range.start_line or 1
            yield Reference(".".join(steps), line, NOWHERE, _ANY_ARGUMENTS), True


def links(
    values: Values,
    file: CodeFile,
    chunk: Chunk,
    use: tuple[Reference, bool],
    wanted: Callable[[str], bool] = bool,
) -> Iterator[Link]:
    """For the `wanted` names of a route, from its last call on. That call is a use of its own."""
    reference, is_call = use
    steps = reference.route.split(".")
    first = len(steps) - steps[::-1].index(CALLED) if CALLED in steps else 0
    asked = [at for at in range(first, len(steps)) if wanted(steps[at])]
    if not asked:
        return
    spot, rules = Spot(file, chunk, reference.offset), values.types.rules(file.path)
    trace = values.trace(spot, steps, is_called=is_call)
    if reference.offset == NOWHERE and steps[0] in (*chunk.params, *file.binds(chunk.name or "")):
        modules = values.names.modules(file.path)
        trace = trace if modules and steps[0] in modules.self_names else [UNKNOWN] * len(steps)
    for at in asked:
        name, value, is_called = steps[at], trace[at], is_call and at == len(steps) - 1
        receiver = _receiver(values, trace, at) if steps[0] not in rules.super_names else None
        if is_called and not at and (name in rules.super_names or name in rules.own_type):
            constructs = rules.super_constructs or name in rules.own_type
            if constructs and (made := values.constructor(value)):
                yield from _calls(values, spot, made, reference, None)
        elif isinstance(value, Named) and is_called:
            yield from _calls(values, spot, value, reference, receiver)
        elif isinstance(value, Named):
            yield Link(How.READ, name, value.place, receiver)
        elif value is ABSENT or (isinstance(value, Foreign) and not at):
            yield Link(How.ABSENT, name, None, receiver)
        elif isinstance(value, Foreign) and value.receiver:
            yield Link(How.FOREIGN, name, None, value.receiver)
        elif at and not isinstance(value, Instance | Foreign):
            yield Link(How.UNSURE, name, None, receiver)
        elif at and receiver and name in values.types.properties(receiver):
            yield Link(How.PROPERTY, name, None, receiver)


def _receiver(values: Values, trace: list[Value], at: int) -> Instance | None:
    if not at:
        return trace[0].receiver if isinstance(trace[0], Named) else None
    found = values.typed(trace[at - 1])
    return found if isinstance(found, Instance) else None


def _calls(
    values: Values, spot: Spot, callee: Named, reference: Reference, receiver: Instance | None
) -> Iterator[Link]:
    place, types = callee.place, values.types
    if types.spots(place, *TYPES) and not types.spots(place, *FUNCTIONS):
        yield Link(How.CALL, place.own_name, place)
        if made := values.constructor(callee):
            yield from _calls(values, spot, made, reference, None)
        return
    has_overloads = types.rules(place.path).has_overloads
    chosen = values.overloads(spot, callee, reference.arguments) if has_overloads else []
    if not chosen:
        yield Link(How.CALL, place.own_name, place, receiver)
    for each in chosen:
        how = How.CALL if len(chosen) == 1 else How.UNSURE
        target = Place(each.file.path, each.chunk.name or "")
        yield Link(how, place.own_name, target, receiver, each.chunk)
