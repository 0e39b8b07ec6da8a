"""What breaks the users of Swift code."""

from typing import ClassVar

from pairofcleats.declarations import Type
from pairofcleats.languages.codebase import Graph, Place
from pairofcleats.languages.contracts import Contracts, Side
from pairofcleats.model import Chunk


class SwiftContracts(Contracts):
    manifest = "Package.swift"
    named_arguments = True
    has_overloads = True
    harmful_gains = "async readonly static throws"
    harmful_losses = "open static"
    has_closed_enums = True
    calls_give_type_arguments = False
    top_types = frozenset({"Any"})
    primitives = frozenset({"Int", "UInt", "Double", "Float", "Bool", "String", "Void", "null"})
    spellings: ClassVar = {"Array": "[]", "Optional": "?"}

    def is_internal(self, graph: Graph, place: Place, chunk: Chunk) -> bool:
        """By convention, a leading underscore takes a name out of the API."""
        return place.own_name.startswith("_") or super().is_internal(graph, place, chunk)

    def spelled(self, type: Type) -> Type:
        if type.name in ("any", "some") and len(type.arguments) == 1:
            return type.arguments[0]
        return Type("Void") if type.name == "()" and not type.arguments else super().spelled(type)

    def can_be_implemented(self, side: Side) -> bool:
        return side.chunk.kind == "InterfaceDeclaration"
