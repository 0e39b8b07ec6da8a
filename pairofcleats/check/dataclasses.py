"""The constructors that Python makes from the fields of a dataclass or a named tuple."""

from pairofcleats.check.parameters import Break, breaks
from pairofcleats.graph.codebase import join
from pairofcleats.graph.dialect import Place
from pairofcleats.graph.names import Names
from pairofcleats.model import Parameter

_MAX_BASES = 20


def constructor_breaks(old: Names, was: Place, new: Names, now: Place) -> list[Break]:
    before, after = _fields(old, was), _fields(new, now)
    if before is None or after is None:
        return []
    # `field(...)` may keep a new field out of the constructor, and we cannot see its arguments.
    listed = [each for name, each in after.items() if name in before or each.type != "field"]
    found = breaks(list(before.values()), listed, named_arguments=True)
    # A field that is gone is reported as a symbol.
    return [each for each in found if each.parameter in after]


def _fields(names: Names, owner: Place, depth: int = 0) -> dict[str, Parameter] | None:
    source, chunk = names.code.sources[owner.path], names.chunks(owner)[-1]
    decorator = next((each for each in chunk.modifiers if "dataclass" in each), "")
    is_tuple = any(edge.to.endswith("NamedTuple") for edge in chunk.edges if edge.type == "extends")
    has_own = join(owner.name, "__init__") in source.named or "init=False" in decorator
    if source.language != "python" or not (decorator or is_tuple) or has_own or depth > _MAX_BASES:
        return None
    fields: dict[str, Parameter] = {}
    for base in reversed(list(names.bases(owner))):
        fields |= (isinstance(base, Place) and _fields(names, base, depth + 1)) or {}
    kind = "keyword" if "kw_only=True" in decorator else ""
    for name in source.members(owner.name):
        field = source.named[join(owner.name, name)][0]
        annotation = (field.signature or "").partition(":")[2]
        if "KW_ONLY" in annotation:
            kind = "keyword"
        elif field.kind == "ConstantDeclaration" and annotation and "ClassVar" not in annotation:
            has_default = bool(field.symbol and field.symbol.fingerprints.body)
            is_opaque = any(edge.to.endswith("field") for edge in field.edges)
            fields[name] = Parameter(name, kind, has_default, "field" if is_opaque else "")
    return fields
