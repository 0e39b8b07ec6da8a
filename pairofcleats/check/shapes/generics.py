"""A symbol that needs other type arguments."""

from collections.abc import Iterator

from pairofcleats.check.shapes.change import Change
from pairofcleats.check.shapes.types import is_reordered
from pairofcleats.declarations import Type, TypeParameter
from pairofcleats.languages.codebase import FUNCTIONS
from pairofcleats.languages.contracts import Break, Side

_RULE = "type-parameters-changed"


def generic_breaks(change: Change) -> Iterator[Break]:
    contracts, is_type = change.contracts, change.was.chunk.kind not in FUNCTIONS
    old, new = _named(change.was), _named(change.now)
    if old == new or not contracts.enforces_types:
        return
    if not (is_type or contracts.calls_give_type_arguments) and len(old) != len(new):
        return
    least = [sum(not each.default for each in listed) for listed in (old, new)]
    if least[1] > least[0] or len(new) < len(old):
        # A function that had none was never given any.
        if old or (is_type and not contracts.has_raw_types) or change.is_implemented:
            problem = f"has {_counted(len(new))} where it had {_counted(len(old))}"
            yield Break(_RULE, "", problem, not is_type and contracts.is_structural)
    elif is_reordered(change.was, change.now):
        order = ", ".join(each.name for each in new)
        yield Break(_RULE, "", f"has its type parameters in another order: {order}")
    else:
        for one, other in zip(old, new, strict=False):
            yield from _new_bound(change, one, other)


def _named(side: Side) -> list[TypeParameter]:
    """Those that users give: not a function's lifetimes, nor a bound on some other type."""
    is_type = side.chunk.kind not in FUNCTIONS
    return [
        each
        for each in side.declared.type_parameters
        if each.name != "Self" and "<" not in each.name and (is_type or each.name[0] != "'")
    ]


def _new_bound(change: Change, old: TypeParameter, new: TypeParameter) -> Iterator[Break]:
    contracts = change.contracts
    for bound in (each for each in new.bounds if each.name[0] not in "?'"):
        pairs = [change.types.both(each, bound) for each in old.bounds or [Type("any")]]
        if not any(a == b or b.name in contracts.top_types for a, b in pairs):
            problem = f"now needs {change.shown(bound)} of its type parameter {new.name}"
            is_sure = len(new.bounds) > len(old.bounds) and not contracts.is_structural
            yield Break(_RULE, new.name, problem, not is_sure)
            return


def _counted(count: int) -> str:
    return f"{count or 'no'} type parameter{'s' * (count != 1)}"
