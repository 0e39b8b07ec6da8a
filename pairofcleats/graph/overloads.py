"""Chooses among methods of one name, by the number and the evident types of the arguments."""

from collections.abc import Sequence

from pairofcleats.declarations import Parameter
from pairofcleats.graph.scopes import Spot
from pairofcleats.graph.types import Instance, Typed, Types
from pairofcleats.languages.typerules import TypeRules
from pairofcleats.model import Chunk
from pairofcleats.references import Argument

# What it costs to pass a value. Up to these, it is the number of steps to the parameter's type.
_PERHAPS, _AS_ANYTHING, _SPREAD = 20, 30, 1000


def takers(chunk: Chunk, arguments: Sequence[Argument]) -> list[Parameter] | None:
    """The parameter that takes each argument, or None if they do not fit."""
    parameters = (chunk.symbol and chunk.symbol.parameters) or ()
    by_name = {each.name: each for each in parameters}
    found = []
    for at, argument in enumerate(arguments):
        if argument.name in by_name:
            found.append(by_name[argument.name])
        elif at < len(parameters) or (parameters and parameters[-1].kind == "variadic"):
            found.append(parameters[min(at, len(parameters) - 1)])
        else:
            return None
    return found if all(each.optional or each in found for each in parameters) else None


def choose(
    types: Types, candidates: Sequence[Spot], arguments: Sequence[Argument], given: Sequence[Typed]
) -> list[Spot]:
    """More than one if it cannot be told, and none if none fits."""
    rules, fitting = types.rules(candidates[0].file.path), []
    for spot in candidates:
        if (taken := takers(spot.chunk, arguments)) is None:
            continue
        wanted = [types.read(spot, each.declared) for each in taken]
        costs = [
            0 if each.kind == "variadic" and _is_array(a) else _cost(types, rules, a, b)
            for a, b, each in zip(given, wanted, taken, strict=True)
        ]
        if None not in costs:
            listed = (spot.chunk.symbol and spot.chunk.symbol.parameters) or ()
            total = sum(filter(None, costs)) + _SPREAD * any(p.kind == "variadic" for p in listed)
            unsure = [
                p.type for a, p in zip(given, taken, strict=True) if not isinstance(a, Instance)
            ]
            fitting.append((total, unsure, [each.type for each in listed], spot))
    if not fitting:
        return []
    least, unsure, _, _ = min(fitting, key=lambda each: each[0])
    # An override has the parameters of what it hides, and comes before it.
    kept: dict[tuple[str, ...], Spot] = {}
    for total, others, written, spot in fitting:
        if total == least or others != unsure:
            kept.setdefault(tuple(written), spot)
    nearest = next(iter(kept.values())).chunk.name
    is_sure = all(others == unsure for _, others, _, _ in fitting)
    return [spot for spot in kept.values() if not is_sure or spot.chunk.name == nearest]


def _is_array(value: Typed) -> bool:
    return isinstance(value, Instance) and value.name == "[]"


def _cost(types: Types, rules: TypeRules, given: Typed, wanted: Typed) -> int | None:
    if not isinstance(given, Instance):
        return 0
    if not isinstance(wanted, Instance) or wanted.name == rules.top:
        return _AS_ANYTHING
    if given.name in rules.nothing:
        return None if wanted.name in rules.primitives else _PERHAPS
    lineage = types.lineage(given)
    for steps, each in enumerate(lineage):
        if (each.place, each.name) == (wanted.place, wanted.name):
            return steps
    if wanted.place:
        return None
    if given.name in rules.conversions and not given.place:
        wider = rules.conversions[given.name].split()
        return wider.index(wanted.name) + 1 if wanted.name in wider else None
    may_extend = any(not each.place and each.name != rules.top for each in lineage)
    return _PERHAPS if may_extend and wanted.name not in rules.conversions else None
