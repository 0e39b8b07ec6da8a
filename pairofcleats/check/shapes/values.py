"""The types of what a symbol takes, gives and holds."""

from collections.abc import Iterator, Sequence

from pairofcleats.check.shapes.change import ALIAS, BOTH_WAYS, Change
from pairofcleats.check.shapes.parameters import paired
from pairofcleats.check.shapes.properties import shape_at
from pairofcleats.check.shapes.roles import Role, role_of
from pairofcleats.check.wording import from_to
from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.codebase import FUNCTIONS
from pairofcleats.languages.contracts import Break, has

_NO_VALUE = tuple(map(Type, ("void", "Unit", "Void", "None", "()")))
_HIDDEN = ("private", "internal")


def parameter_breaks(
    change: Change, old: Sequence[Parameter], new: Sequence[Parameter]
) -> Iterator[Break]:
    """For two lists that take the same calls."""
    contracts = change.contracts
    is_repeated = change.is_implemented and contracts.needs_same_overrides
    role = BOTH_WAYS if is_repeated else Role.SUPPLIED
    for was, now in paired(old, new, contracts):
        what = f"its parameter {now.name or was.name}".rstrip()
        if was.declared and now.declared:
            problem, written = f"changed the type of {what}", (was.type, now.type)
            yield from change.retyped(was.declared, now.declared, role, problem, was.name, written)
        elif now.declared and not was.default and _is_checked(change, now.declared):
            problem = f"now takes only {change.shown(now.declared)} for {what}"
            yield Break("signature-changed", "", problem)
        defaults = [each.default.replace("'", '"') for each in (was, now)]
        if all(defaults) and defaults[0] != defaults[1]:
            step = from_to(was.default, now.default)
            yield Break("signature-changed", "", f"changed the default of {what} {step}")
    if len(new) > len(old) and change.is_implemented and not contracts.is_structural:
        problem = "has a new parameter, which its implementations lack"
        yield Break("member-required", "parameter", problem, not contracts.enforces_types)


def _is_checked(change: Change, type: Type) -> bool:
    """Whether to state a type, where there was none, can make a running program fail."""
    contracts = change.contracts
    is_enforced = contracts.enforces_types and not contracts.is_structural
    return is_enforced and type.name not in contracts.top_types


def type_breaks(change: Change) -> Iterator[Break]:
    """Of a function's result, or of a value or an alias."""
    is_function = change.was.chunk.kind in FUNCTIONS
    unstated = change.contracts.no_result if is_function else None
    old, new = (each.declared.type or unstated for each in (change.was, change.now))
    if old is None or new is None or old == new:
        return
    if is_function:
        yield from _result(change, old, new)
    elif not _are_objects(change):
        yield from change.retyped(old, new, _role(change), "changed its type")


def _are_objects(change: Change) -> bool:
    """Those are judged property by property."""
    sides, contracts = (change.was, change.now), change.contracts
    if not contracts.is_structural or change.was.chunk.kind != ALIAS:
        return False
    return all(shape_at(each, contracts).is_object for each in sides)


def _result(change: Change, old: Type, new: Type) -> Iterator[Break]:
    contracts = change.contracts
    if (change.gained("async") or change.lost("async")) and not change.gave_promise:
        return
    if change.is_implemented:
        role = Role.RECEIVED if contracts.is_structural else BOTH_WAYS
        yield from change.retyped(old, new, role, "changed its result")
    elif old not in _NO_VALUE:
        yield from change.retyped(old, new, Role.RECEIVED, "changed its result")
    elif not contracts.has_subtypes:
        yield Break("signature-changed", "", f"now returns {change.shown(new)}")


def _role(change: Change) -> Role:
    was, owner, contracts = change.was, change.was.owner, change.contracts
    if contracts.is_structural and was.chunk.kind == ALIAS:
        return role_of(was)
    if contracts.is_structural and owner and owner.chunk.kind == "InterfaceDeclaration":
        return role_of(owner)
    is_constant = was.chunk.kind == "ConstantDeclaration" and contracts.is_structural
    is_only_read = is_constant or has(was.chunk, "readonly") or not contracts.enforces_types
    return Role.RECEIVED if is_only_read else BOTH_WAYS


def field_breaks(change: Change) -> Iterator[Break]:
    """Of the fields that are no symbols: a case's payload, or the keys of a constant."""
    was, now = change.was, change.now
    old, new = (
        {f.name or str(at): f for at, f in enumerate(s.declared.fields)} for s in (was, now)
    )
    if was.chunk.kind in FUNCTIONS:
        return
    if old and all(each.kind == "positional" for each in old.values()):
        yield from _payload(change)
        return
    may_have_any = any(each.kind == "keywords" for each in new.values())
    is_constructor = change.contracts.parameters(was.chunk) is not None
    for name, field in ((n, f) for n, f in old.items() if f.kind not in (*_HIDDEN, "keywords")):
        if name not in new:
            if name not in now.members():
                yield Break("symbol-removed", "", "was removed", may_have_any, name)
        elif new[name].kind in _HIDDEN:
            yield Break("visibility-narrowed", "", "is no longer public", member=name)
        elif field.declared and (type := new[name].declared) and not is_constructor:
            found = change.retyped(field.declared, type, BOTH_WAYS, "changed its type")
            yield from (each._replace(member=name) for each in found)
    if has(was.chunk, "case") and change.contracts.has_closed_enums and len(new) > len(old):
        yield Break("closed-type-grew", "", "holds more values than it did")


def _payload(change: Change) -> Iterator[Break]:
    """Fields that go by their place are judged as one."""
    chunk, old, new = change.was.chunk, change.was.declared.fields, change.now.declared.fields
    for at, field in enumerate(new[: len(old)]):
        if field.kind in _HIDDEN:
            yield Break("visibility-narrowed", "", "is no longer public", member=str(at))
    kept = new if change.contracts.has_closed_enums else new[: len(old)]
    was, now = (Type("()", tuple(f.declared or Type("_") for f in each)) for each in (old, kept))
    # Those of a case that may grow can hardly be named.
    unsure = has(chunk, "growing") and has(chunk, "case") and len(new) >= len(old)
    for each in change.retyped(was, now, BOTH_WAYS, "changed its fields"):
        yield each._replace(
            rule=each.rule if len(old) == len(kept) else "type-changed", unsure=unsure
        )
