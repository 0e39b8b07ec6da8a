"""What Java's definitions declare."""

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages import access
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.nodes import child, children, field, parts
from pairofcleats.languages.notes import Definition


def is_public(declared: access.Declared) -> bool:
    """The methods of an anonymous class cannot be named from outside."""
    return not declared.is_in_value and access.if_declared(declared)


class JavaDeclarations(Declarations):
    names = "type_identifier scoped_type_identifier integral_type floating_point_type"
    generics = "generic_type"
    holders = "type_arguments type_bound annotated_type throws"
    skipped = "annotation marker_annotation"
    traits: ClassVar = {
        "abstract": "abstract",
        "final": "final",
        "static": "static",
        "sealed": "sealed",
    }
    marks: ClassVar = {
        "deprecated": r"@[Dd]eprecated\b",
        "internal": r"(?m)^@(ApiStatus\.)?Internal\b|@hide\b",
    }

    def parameters(self, node: Node) -> Iterator[Parameter]:
        for each in children(node, "formal_parameter", "spread_parameter"):
            name = field(child(each, "variable_declarator") or each, "name")
            type = field(each, "type") or next(c for c in parts(each) if c.type != "modifiers")
            written = self.compact(each, child(each, "modifiers"), name).removesuffix("...")
            kind = "variadic" if each.type == "spread_parameter" else ""
            yield self.parameter(name, type, kind=kind, written=written)

    def fields(self, definition: Definition) -> Iterable[Parameter]:
        listed = field(definition.node, "parameters") if definition.kind == "class" else None
        return self.parameters(listed) if listed else ()

    def throws(self, definition: Definition) -> Iterable[Type]:
        return self.types(children(definition.node, "throws"))

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        node = definition.node
        if node.type in ("record_declaration", "enum_declaration"):
            yield "final"
        if definition.kind in ("constant", "field") and "final" in modifiers:
            yield "readonly"
        if node.type == "annotation_type_element_declaration":
            yield "default" if field(node, "value") else "abstract"
        elif node.type == "method_declaration" and not field(node, "body"):
            yield from ["abstract"] * ("native" not in modifiers)

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type != "array_type":
            return super().read_type(node, depth)
        found = self.types(filter(None, [field(node, "element")]), depth + 1)
        for _ in children(field(node, "dimensions"), "["):
            found = [Type("[]", tuple(found))]
        return found
