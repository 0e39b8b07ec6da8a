"""What breaks the users of Python code."""

import re
from collections.abc import Iterable, Sequence
from typing import ClassVar

from msgspec import structs

from pairofcleats.declarations import Declaration, Parameter, Type
from pairofcleats.languages.codebase import Files, Graph, Place, join, under
from pairofcleats.languages.contracts import Contracts, Side
from pairofcleats.model import Chunk

_ALWAYS_THERE = (
    "repr str eq ne hash new del dir getattr setattr reduce getstate setstate slots "
    "init_subclass post_init format doc"
)
_HOOK = re.compile(r"\.__(?!init|new|call)\w+__$")
_MAX_BASES = 20


class PythonContracts(Contracts):
    manifest = "pyproject.toml"
    named_arguments = True
    receivers = ("self", "cls")
    always_there = frozenset(f"__{name}__" for name in _ALWAYS_THERE.split())
    constructor = "__init__"
    harmful_gains = "async"
    harmful_losses = "async static"
    enforces_types = needs_same_overrides = False
    plain_bases = frozenset({"object", "ABC", "Generic", "Protocol", "NamedTuple", "TypedDict"})
    top_types = frozenset({"Any", "object"})
    primitives = frozenset({"str", "bytes", "int", "float", "bool", "null"})
    widenings: ClassVar = {
        "bool": "int float",
        "int": "float",
        "list": "Sequence MutableSequence Collection Iterable",
        "tuple": "Sequence Collection Iterable",
        "set": "AbstractSet Collection Iterable",
        "dict": "Mapping MutableMapping",
        "Sequence": "Collection Iterable",
        "Generator": "Iterator Iterable",
    }
    spellings: ClassVar = {
        **{each.title(): each for each in ("list", "dict", "set", "tuple", "type")},
        "FrozenSet": "frozenset",
        "Text": "str",
        "None": "null",
        "Optional": "?",
        "Union": "|",
    }

    def named_part(self, code: Files, path: str, folder: str | None) -> str:
        """A package under `src`, or one that has the project's name, may be called anything."""
        manifest = code.get(under(folder, self.manifest)) if folder is not None else None
        if not (manifest and manifest.outline.manifest):
            return path
        inner = path.removeprefix(under(folder or "", "")).split("/")
        name = (manifest.outline.manifest.name or "").replace("-", "_")
        at = int(inner[0] == "src")
        if len(inner) > at + 1 and (at or inner[0] == name) and inner[at] != "tests":
            return under(folder or "", "tests/a" if "tests" in inner else inner[-1])
        return path

    def successors(self, path: str) -> Iterable[str]:
        stem = path.rpartition(".")[0]
        return [f"{stem}.pyi", f"{stem}.pyx"]

    def is_called(self, chunk: Chunk) -> bool:
        return not any(m.endswith(("overload", ".setter", ".deleter")) for m in chunk.modifiers)

    def parameters(self, chunk: Chunk) -> Sequence[Parameter] | None:
        is_property = any(each.endswith("property") for each in chunk.modifiers)
        found = None if is_property else super().parameters(chunk)
        if found and _HOOK.search(chunk.name or ""):  # The interpreter passes these by position.
            return [
                each if each.kind else structs.replace(each, kind="positional") for each in found
            ]
        return found

    def alias(self, side: Side, count: int) -> Declaration | None:
        if side.chunk.kind != "ConstantDeclaration":
            return super().alias(side, count)
        from pairofcleats.languages.python.aliases import assigned_alias

        return assigned_alias(side, count)

    def unquoted(self, type: Type) -> Type:
        if type.name[0] != '"':
            return type
        from pairofcleats.languages.python.aliases import parsed

        return parsed(type.name[1:-1]) or type

    def is_nominal(self, side: Side, base: Sequence[Chunk]) -> bool:
        """`except` and `isinstance` go by the base. A mixin only lends its members."""
        return not any((each.name or "").endswith("Mixin") for each in base)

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
