"""What Ruby's definitions declare, and how it reaches a value."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from tree_sitter import Node

from pairofcleats.declarations import Parameter
from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.expressions import Call, Expressions, binds
from pairofcleats.languages.nodes import field, kind, parts
from pairofcleats.languages.notes import Definition, Notes

_KINDS = {
    "splat_parameter": "variadic",
    "forward_parameter": "variadic",
    "hash_splat_parameter": "keywords",
    "keyword_parameter": "keyword",
}


class RubyDeclarations(Declarations):
    names = "constant scope_resolution"
    type_fields = ()
    marks: ClassVar = {
        "deprecated": r"@deprecated\b",
        "internal": r":nodoc:|@api private|@private\b",
    }

    def parameters(self, node: Node) -> Iterator[Parameter]:
        for each in parts(node):
            if each.type not in ("block_parameter", "hash_splat_nil"):
                name = each if each.type == "identifier" else field(each, "name")
                yield self.parameter(name, None, field(each, "value"), _KINDS.get(each.type, ""))

    def more_traits(self, definition: Definition, modifiers: Sequence[str]) -> Iterator[str]:
        if definition.parent_name.endswith("self"):
            yield "static"
        call = definition.node if definition.node.type == "call" else None
        if call and self.notes.source(field(call, "method")) == "attr_reader":
            yield "readonly"


def _parameters(node: Node, parent: Node, notes: Notes) -> None:
    for each in parts(node):
        binds("name" if field(each, "name") else None)(each, node, notes)


def _assignment(node: Node, parent: Node, notes: Notes) -> None:
    if kind(field(node, "left")) in ("identifier", "left_assignment_list"):
        binds("left", value="right")(node, parent, notes)


EXPRESSIONS = Expressions(
    names="identifier constant self super scope_resolution instance_variable",
    members={},
    calls={"call": Call("method", "arguments", "receiver")},
    passes={"parenthesized_statements": -1},
    elements={"element_reference": "object"},
    literals={
        "String": "string",
        "Integer": "integer",
        "Float": "float",
        "Symbol": "simple_symbol",
        "Array": "array",
        "Hash": "hash",
    },
    arguments={"pair": ("key", "value")},
    spreads="splat_argument hash_splat_argument forward_argument",
    scopes="method singleton_method class module block do_block lambda",
    locals={
        "method_parameters block_parameters lambda_parameters": _parameters,
        "assignment operator_assignment": _assignment,
        "for": binds("pattern"),
        "exception_variable": binds(0),
    },
)
