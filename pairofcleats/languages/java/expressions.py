"""How Java reaches a value."""

from tree_sitter import Node

from pairofcleats.languages.expressions import Call, Expressions, binds
from pairofcleats.languages.nodes import child, field, fields, kind
from pairofcleats.languages.notes import Binding, Notes


def _declared_type(node: Node) -> Node | None:
    type = field(node, "type") or child(node, "catch_type")
    return None if type is None or type.text == b"var" else type


def _variables(node: Node, parent: Node, notes: Notes) -> None:
    for each in fields(node, "declarator"):
        if name := field(each, "name"):
            notes.bindings.append(
                Binding(name, name.end_byte, _declared_type(node), field(each, "value"))
            )


def _lambda(node: Node, parent: Node, notes: Notes) -> None:
    if kind(field(node, "parameters")) != "formal_parameters":
        binds("parameters")(node, parent, notes)


EXPRESSIONS = Expressions(
    names="identifier this super type_identifier scoped_type_identifier generic_type",
    members={"field_access": ("object", "field")},
    calls={
        "method_invocation": Call("name", "arguments", "object"),
        "object_creation_expression": Call("type", "arguments"),
        "explicit_constructor_invocation": Call("constructor", "arguments"),
    },
    passes={"parenthesized_expression": 0},
    typed={"cast_expression": "type"},
    elements={"array_access": "array"},
    literals={
        "String": "string_literal",
        "int": "decimal_integer_literal hex_integer_literal",
        "double": "decimal_floating_point_literal",
        "boolean": "true false instanceof_expression",
        "char": "character_literal",
        "Class": "class_literal",
        "null": "null_literal",
    },
    scopes="block constructor_body method_declaration constructor_declaration lambda_expression "
    "for_statement enhanced_for_statement catch_clause try_with_resources_statement switch_block "
    "record_declaration",
    locals={
        "local_variable_declaration": _variables,
        "formal_parameter catch_formal_parameter resource": binds("name", _declared_type, "value"),
        "spread_parameter": binds(lambda node: child(node, "variable_declarator")),
        "enhanced_for_statement": binds("name", _declared_type, "value", element=True),
        "instanceof_expression": binds("name", "right"),
        "type_pattern": binds(1, 0),
        "lambda_expression": _lambda,
    },
)
