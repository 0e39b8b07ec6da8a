"""What breaks the users of C# code."""

from typing import ClassVar

from pairofcleats.declarations import Type
from pairofcleats.languages.contracts import Contracts, has
from pairofcleats.model import Chunk

_NUMBERS = ("byte", "short", "int", "long", "float", "double")
_BUILT_IN = {
    "Int16": "short",
    "Int32": "int",
    "Int64": "long",
    "Single": "float",
    "Boolean": "bool",
    **{each.title(): each for each in ("string", "object", "double", "decimal", "byte", "char")},
}
_VALUES = frozenset(_BUILT_IN.values()) - {"string", "object"}


class CSharpContracts(Contracts):
    manifest = ".csproj"
    named_arguments = True
    always_there = frozenset({"ToString", "Equals", "GetHashCode", "~"})
    constructor = "*"
    has_overloads = True
    override_mark = "override"
    harmful_gains = "abstract final readonly static"
    harmful_losses = "static open"
    numbers_enums = keeps_numbers = True
    top_types = frozenset({"object", "dynamic"})
    primitives = _VALUES | {"string", "void"}
    widenings: ClassVar = {name: " ".join(_NUMBERS[at + 1 :]) for at, name in enumerate(_NUMBERS)}
    spellings: ClassVar = {**_BUILT_IN, "Nullable": "?"}

    def spelled(self, type: Type) -> Type:
        """On a class, `?` only brings warnings."""
        if type.name == "?" and type.arguments[0].name not in _VALUES:
            return type.arguments[0]
        return super().spelled(type)

    def is_alias(self, chunk: Chunk) -> bool:
        return False

    def is_required(self, owner: Chunk, member: Chunk) -> bool:
        is_property = owner.kind == "InterfaceDeclaration" and member.kind == "FieldDeclaration"
        return (is_property and not has(member, "static", "computed")) or super().is_required(
            owner, member
        )
