"""What Go's definitions declare."""

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.nodes import child, field, fields, parts
from pairofcleats.languages.notes import Definition


class GoDeclarations(Declarations):
    names = "type_identifier qualified_type identifier"
    generics = "generic_type"
    holders = "type_arguments type_elem parenthesized_type"
    skipped = "field_identifier raw_string_literal"
    operators: ClassVar = {
        "[]": "slice_type",
        "*": "pointer_type",
        "map": "map_type",
        "array": "array_type",
    }
    type_fields = ("result", "type")
    type_parameter_lists = "type_parameter_list"
    marks: ClassVar = {"deprecated": r"(?m)^//\s*Deprecated:"}

    def parameters(self, node: Node) -> Iterator[Parameter]:
        for each in parts(node):
            kind = "variadic" if each.type.startswith("variadic") else ""
            names: Sequence[Node | None] = fields(each, "name") or [None]
            yield from (self.parameter(name, field(each, "type"), kind=kind) for name in names)

    def receiver(self, definition: Definition) -> Parameter | None:
        listed = field(definition.node, "receiver")
        return next(self.parameters(listed), None) if listed else None

    def bases(self, definition: Definition, nodes: Sequence[Node]) -> Iterator[Type]:
        for node in nodes:
            is_pointer = child(node.parent, "*") is not None
            yield from (Type("*", (t,)) if is_pointer else t for t in self.types([node]))

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterable[str]:
        return ["alias"] * (definition.node.type == "type_alias")

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type == "parameter_list":
            return self._listed(node, depth)
        if node.type == "function_type":
            sides = (field(node, "parameters"), field(node, "result"))
            taken, given = (self.types([each], depth + 1) if each else [] for each in sides)
            return [Type("->", (*taken, given[0] if len(given) == 1 else Type("()", tuple(given))))]
        if node.type == "type_constraint" and len(parts(node)) == 1:
            return self.types(parts(node), depth + 1)
        if node.type in ("struct_type", "interface_type"):
            return [Type(self.compact(node)[:200].replace("interface{}", "any"))]
        return super().read_type(node, depth)

    def _listed(self, node: Node, depth: int) -> Iterator[Type]:
        for each in parts(node):
            for type in self.types(filter(None, [field(each, "type")]), depth + 1):
                type = Type("...", (type,)) if each.type.startswith("variadic") else type
                yield from [type] * max(1, len(fields(each, "name")))
