"""Where types go by their shape: whether users supply a type's values, or only receive them."""

from collections.abc import Iterator
from enum import Flag

from pairofcleats.declarations import Type
from pairofcleats.languages.contracts import Side, declared

_MAX_DEPTH = 3
_MAX_FILES = 200


class Role(Flag):
    UNKNOWN = 0
    SUPPLIED = 1
    RECEIVED = 2

    @property
    def opposite(self) -> "Role":
        return {Role.SUPPLIED: Role.RECEIVED, Role.RECEIVED: Role.SUPPLIED}.get(self, self)


def role_of(side: Side, name: str | None = None, depth: int = 0) -> Role:
    """From the signatures that name it."""
    name, code, role = name or side.place.own_name, side.graph.code, Role.UNKNOWN
    paths = sorted(code.holding([name]))
    for file in code.read(paths if len(paths) <= _MAX_FILES else [side.place.path]):
        for chunk in (c for c in file.outline.chunks if c.symbol and c.symbol.public):
            assert chunk.symbol is not None
            for each in chunk.symbol.parameters or ():
                role = _merged(role, _places(each.declared, name, Role.SUPPLIED))
            found = list(_places(declared(chunk).type, name, Role.RECEIVED))
            holder = chunk.name if chunk.kind == "TypeAliasDeclaration" else chunk.symbol.parent
            is_part = chunk.kind == "TypeAliasDeclaration" or (
                chunk.kind == "FieldDeclaration" and file.has(holder or "", "InterfaceDeclaration")
            )
            if not is_part:
                role = _merged(role, iter(found))
            elif found and holder != name and depth < _MAX_DEPTH:
                outer = role_of(side, holder, depth + 1)
                role = _merged(
                    role, (outer if each is Role.RECEIVED else outer.opposite for each in found)
                )
    return role


def _merged(role: Role, others: Iterator[Role]) -> Role:
    for each in others:
        role |= each
    return role


def _places(type: Type | None, name: str, role: Role) -> Iterator[Role]:
    """A callback's parameters go the other way."""
    if type is None:
        return
    if type.name.rpartition(".")[2] == name:
        yield role
    if type.name not in ("Partial", "keyof", "index", "Pick"):
        for at, each in enumerate(type.arguments, 1):
            is_parameter = type.name == "->" and at < len(type.arguments)
            yield from _places(each, name, role.opposite if is_parameter else role)
