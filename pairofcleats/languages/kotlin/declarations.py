"""What Kotlin's definitions declare, and how it reaches a value."""

from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter, Type
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.expressions import Call, Expressions
from pairofcleats.languages.nodes import after, child, children, kind, parts
from pairofcleats.languages.notes import Binding, Definition, Notes, dotted


class KotlinDeclarations(Declarations):
    names = "identifier"
    holders = "type_arguments type_projection parenthesized_type function_type_parameters"
    skipped = "type_modifiers variance_modifier type_parameter_modifiers annotation"
    operators: ClassVar = {"?": "nullable_type", "->": "function_type"}
    constraints = "type_constraints"
    traits: ClassVar = {
        "abstract": "abstract",
        "async": "suspend",
        "final": "final",
        "open": "open",
        "sealed": "sealed",
    }
    marks: ClassVar = {
        "deprecated": r"(?m)^@Deprecated\b",
        "internal": r"(?m)^@(ApiStatus\.)?Internal|@suppress\b",
    }

    def parameters(self, node: Node) -> Iterator[Parameter]:
        """The grammar puts a function's defaults and modifiers beside its parameters."""
        own = [each for each in node.children if not each.is_extra]
        for at, each in enumerate(own):
            if each.type in ("parameter", "class_parameter"):
                modifiers = child(each, "modifiers") or own[at - 1]
                is_many = (
                    "modifiers" in modifiers.type
                    and "vararg" in self.notes.source(modifiers).split()
                )
                following = own[at + 1 : at + 3]
                default = (
                    following[-1]
                    if kind(following[0] if following else None) == "="
                    else after(each, "=")
                )
                name, type = child(each, "identifier"), after(each, ":")
                yield self.parameter(name, type, default, "variadic" * is_many)

    def type_of(self, definition: Definition) -> Type | None:
        node = definition.node
        if definition.kind == "type":
            return self.type(after(node, "="))
        if node.type in ("function_declaration", "property_declaration"):
            return self.type(after(child(node, "variable_declaration") or node, ":"))
        return None

    def fields(self, definition: Definition) -> Iterator[Parameter]:
        """The properties that the primary constructor declares."""
        listed = child(child(definition.node, "primary_constructor"), "class_parameters")
        for each in children(listed, "class_parameter"):
            if child(each, "val", "var"):
                yield self.parameter(child(each, "identifier"), after(each, ":"), after(each, "="))

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        if definition.node.type == "enum_entry":
            yield "case"
        is_object = definition.node.type != "class_declaration"
        if (
            definition.kind == "class"
            and (is_object or child(definition.node, "primary_constructor"))
            and not definition.parameters
        ):
            yield "hidden-constructor"
        if child(definition.node, "val"):
            yield "readonly"
        if definition.kind == "class" and not {"open", "abstract", "sealed"} & set(modifiers):
            yield "final"
        in_interface = definition.parent is not None and definition.parent.kind == "interface"
        if (
            in_interface
            and definition.kind in ("method", "constant")
            and not self.has_body(definition)
        ):
            yield "abstract"

    def read_type(self, node: Node, depth: int) -> Iterable[Type]:
        if node.type == "user_type":
            arguments = self.types(children(node, "type_arguments"), depth + 1)
            return [
                Type(
                    dotted(".".join(map(self.notes.source, children(node, "identifier")))),
                    tuple(arguments),
                )
            ]
        if node.type == "parameter":
            return self.types(parts(node)[1:], depth + 1)
        return super().read_type(node, depth)


def _variable(node: Node, parent: Node, notes: Notes) -> None:
    name, is_property = child(node, "identifier"), parent.type == "property_declaration"
    if name and not (is_property and kind(parent.parent) in ("class_body", "source_file")):
        is_loop = parent.type == "for_statement"
        value = after(parent, "in" if is_loop else "=") if is_property or is_loop else None
        start = value.end_byte if value else name.end_byte
        notes.bindings.append(Binding(name, start, after(node, ":"), value, is_loop))


EXPRESSIONS = Expressions(
    names="identifier this_expression super_expression",
    members={"navigation_expression": (0, -1)},
    calls={"call_expression": Call(0, lambda node: child(node, "value_arguments"))},
    passes={"parenthesized_expression": 0, "unary_expression": "argument"},
    typed={"as_expression": "right"},
    elements={"index_expression": 0},
    literals={
        "String": "string_literal multiline_string_literal",
        "Int": "number_literal",
        "Double": "float_literal",
        "Char": "character_literal",
    },
    arguments={"value_argument": (0, -1)},
    spreads="spread_expression",
    scopes="block function_declaration secondary_constructor lambda_literal anonymous_function "
    "for_statement catch_block function_type setter when_expression",
    locals={"variable_declaration parameter catch_block": _variable},
)
