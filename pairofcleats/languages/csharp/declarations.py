"""What C#'s definitions declare."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.nodes import after, child, children, field
from pairofcleats.languages.notes import Definition


class CSharpDeclarations(Declarations):
    names = "identifier qualified_name alias_qualified_name predefined_type"
    generics = "generic_name"
    holders = "type_argument_list type_parameter_constraint"
    skipped = "attribute_list"
    operators: ClassVar = {"[]": "array_type", "?": "nullable_type", "()": "tuple_type"}
    type_fields = ("returns", "type")
    type_parameter_lists = "type_parameter_list"
    traits: ClassVar = {
        "abstract": "abstract",
        "async": "async",
        "final": "sealed",
        "open": "virtual override",
        "readonly": "readonly",
        "static": "static",
        "unsafe": "unsafe",
    }
    marks: ClassVar = {
        "deprecated": r"(?m)^\[(System\.)?Obsolete",
        "internal": r"(?m)^\[.*EditorBrowsableState\.Never",
    }

    def parameters(self, node: Node) -> Iterator[Parameter]:
        for each in children(node, "parameter"):
            name, equals = field(each, "name"), child(each, "=")
            left_out = (name, *children(each, "attribute_list"))
            written = self.compact(each, *left_out, end=equals.start_byte if equals else None)
            yield self.parameter(name, field(each, "type"), after(each, "="), written=written)
        if child(node, "params"):  # The grammar gives this one no node of its own.
            yield self.parameter(field(node, "name"), field(node, "type"), kind="variadic")

    def constraints_on(self, node: Node) -> list[Node]:
        return children(node, "type_parameter_constraints_clause")

    def value(self, definition: Definition) -> str:
        if definition.node.type in ("property_declaration", "event_declaration"):
            return self.compact(after(definition.node, "="))[:200]
        return super().value(definition)

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        if definition.node.type in ("property_declaration", "indexer_declaration"):
            accessors = children(child(definition.node, "accessor_list"), "accessor_declaration")
            setters = [each for each in accessors if child(each, "set", "init")]
            words = {self.notes.source(m) for each in setters for m in children(each, "modifier")}
            if not setters or ("protected" not in words and words & {"private", "internal"}):
                yield "readonly"
        if child(definition.node, "arrow_expression_clause"):
            yield "computed"
        if definition.kind in ("struct", "enum"):
            yield "final"
