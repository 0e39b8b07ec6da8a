"""What PHP's definitions declare, and how it reaches a value."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.expressions import Call, Expressions, binds
from pairofcleats.languages.nodes import after, child, children, descendants, field, kind, parts
from pairofcleats.languages.notes import Definition, Notes


class PhpDeclarations(Declarations):
    names = "name qualified_name primitive_type"
    holders = "named_type type_list"
    operators: ClassVar = {"?": "optional_type", "|": "union_type", "&": "intersection_type"}
    traits: ClassVar = {
        "abstract": "abstract",
        "final": "final",
        "readonly": "readonly",
        "static": "static",
    }
    marks: ClassVar = {
        "deprecated": r"@deprecated\b|#\[\\?Deprecated\b",
        "internal": r"@internal\b",
    }

    def parameters(self, node: Node) -> Iterator[Parameter]:
        return map(self._parameter, parts(node))

    def _parameter(self, node: Node) -> Parameter:
        written = field(node, "name") or node
        by_reference = bool(field(node, "reference_modifier")) or written.type == "by_ref"
        return self.parameter(
            next(descendants(written, ("variable_name",)), None),
            field(node, "type"),
            field(node, "default_value"),
            "variadic" if node.type == "variadic_parameter" else "",
            written=self.compact(field(node, "type")) + "&" * by_reference,
        )

    def fields(self, definition: Definition) -> Iterator[Parameter]:
        """The properties that a constructor's parameters declare."""
        return map(self._parameter, children(definition.parameters, "property_promotion_parameter"))

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        if definition.kind == "method" and not self.has_body(definition):
            yield "abstract"


def _assignment(node: Node, parent: Node, notes: Notes) -> None:
    if kind(field(node, "left")) in ("variable_name", "list_literal"):
        binds("left", value="right", names="variable_name", hoisted=True)(node, parent, notes)


def _loop_value(node: Node) -> Node | None:
    target = after(node, "as")
    return parts(target)[-1] if kind(target) == "pair" else target


EXPRESSIONS = Expressions(
    names="name qualified_name variable_name relative_scope",
    members={
        "member_access_expression nullsafe_member_access_expression": ("object", "name"),
        "scoped_property_access_expression": ("scope", "name"),
    },
    calls={
        "function_call_expression": Call("function", "arguments"),
        "member_call_expression nullsafe_member_call_expression": Call(
            "name", "arguments", "object"
        ),
        "scoped_call_expression": Call("name", "arguments", "scope"),
        "object_creation_expression": Call(0, lambda node: child(node, "arguments")),
    },
    passes={"parenthesized_expression clone_expression": 0},
    elements={"subscript_expression": 0},
    literals={
        "string": "string encapsed_string heredoc nowdoc",
        "int": "integer",
        "float": "float",
        "bool": "boolean",
        "array": "array_creation_expression",
        "null": "null",
    },
    arguments={"argument": ("name", -1)},
    spreads="variadic_unpacking",
    scopes="function_definition method_declaration anonymous_function arrow_function",
    locals={
        "simple_parameter property_promotion_parameter catch_clause": binds(
            "name", "type", names="variable_name"
        ),
        "variadic_parameter": binds("name", names="variable_name"),
        "assignment_expression": _assignment,
        "foreach_statement": binds(_loop_value, value=0, names="variable_name", element=True),
    },
)
