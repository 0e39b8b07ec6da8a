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


def _not_null(node: Node) -> Node | None:
    first = field(node, "consequence")
    return field(node, "alternative") if kind(first) == "null_literal" else first


def _class(node: Node) -> Node | None:
    type = field(node, "type")
    return type.named_child(0) if type and type.type == "generic_type" else type


def _number(node: Node) -> str | None:
    suffix = (node.text or b"")[-1:].lower()
    is_float = suffix == b"f" and node.type == "decimal_floating_point_literal"
    return "long" if suffix == b"l" else "float" if is_float else None


def _operation(node: Node) -> str | None:
    if kind(field(node, "operator")) in ("==", "!=", "<", ">", "<=", ">=", "&&", "||"):
        return "boolean"
    left: Node | None = node
    while left and left.type == "binary_expression":
        if kind(field(left, "right")) == "string_literal":
            return "String"
        left = field(left, "left")
    return "String" if kind(left) == "string_literal" else None


EXPRESSIONS = Expressions(
    names="identifier this super type_identifier scoped_type_identifier generic_type",
    not_read="scoped_identifier",
    members={"field_access": ("object", "field"), "method_reference": (0, -1)},
    calls={
        "method_invocation": Call("name", "arguments", "object"),
        "object_creation_expression": Call(_class, "arguments"),
        "explicit_constructor_invocation": Call("constructor", "arguments"),
    },
    passes={"parenthesized_expression unary_expression": 0, "ternary_expression": _not_null},
    evident={
        "decimal_integer_literal hex_integer_literal decimal_floating_point_literal": _number,
        "binary_expression": _operation,
    },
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
        "[]": "array_creation_expression",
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
