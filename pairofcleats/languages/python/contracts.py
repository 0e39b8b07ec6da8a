"""What breaks the users of Python code."""

from collections.abc import Sequence

from pairofcleats.declarations import Parameter
from pairofcleats.languages.codebase import Graph, Place, join
from pairofcleats.languages.contracts import Contracts
from pairofcleats.model import Chunk

_ALWAYS_THERE = (
    "repr str eq ne hash new del dir getattr setattr reduce getstate setstate slots "
    "init_subclass post_init format doc"
)
_MAX_BASES = 20


class PythonContracts(Contracts):
    implied = ("__init__",)
    receivers = ("self", "cls")

    def __init__(self) -> None:
        dunders = frozenset(f"__{name}__" for name in _ALWAYS_THERE.split())
        super().__init__(named_arguments=True, always_there=dunders)

    def is_called(self, chunk: Chunk) -> bool:
        return not any(m.endswith(("overload", ".setter", ".deleter")) for m in chunk.modifiers)

    def parameters(self, chunk: Chunk) -> Sequence[Parameter] | None:
        is_property = any(each.endswith("property") for each in chunk.modifiers)
        return None if is_property else super().parameters(chunk)

    def is_incidental(self, chunk: Chunk) -> bool:
        makers = ("TypeVar", "ParamSpec", "getLogger")
        is_made = any(edge.to.endswith(makers) for edge in chunk.edges)
        return is_made and chunk.kind == "ConstantDeclaration"

    def made_constructor(self, graph: Graph, owner: Place) -> list[Parameter] | None:
        """That of a dataclass or a named tuple."""
        fields = _fields(graph, owner, 0)
        return None if fields is None else list(fields.values())


def _fields(graph: Graph, owner: Place, depth: int) -> dict[str, Parameter] | None:
    file, chunk = graph.homes(owner)[0], graph.chunks(owner)[-1]
    decorator = next((each for each in chunk.modifiers if "dataclass" in each), "")
    is_tuple = any(edge.to.endswith("NamedTuple") for edge in chunk.edges if edge.type == "extends")
    has_own = join(owner.name, "__init__") in file.named or "init=False" in decorator
    if not (decorator or is_tuple) or has_own or depth > _MAX_BASES:
        return None
    fields: dict[str, Parameter] = {}
    for base in reversed(graph.bases(owner)):
        fields |= (isinstance(base, Place) and _fields(graph, base, depth + 1)) or {}
    kind = "keyword" if "kw_only=True" in decorator else ""
    for name in file.members(owner.name):
        field = file.named[join(owner.name, name)][0]
        declared = field.symbol and field.symbol.declaration
        if not (declared and declared.type) or field.kind != "ConstantDeclaration":
            continue
        annotation = declared.type.name.strip('"').partition("[")[0].rpartition(".")[2]
        if annotation == "KW_ONLY":
            kind = "keyword"
        elif annotation != "ClassVar":
            # `field(...)` may keep it out of the constructor.
            is_unsure = any(edge.to.endswith("field") for edge in field.edges)
            fields[name] = Parameter(name, kind, bool(declared.value), "?" * is_unsure)
    return fields
