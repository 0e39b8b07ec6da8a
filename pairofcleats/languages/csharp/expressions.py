"""How C# reaches a value."""

from tree_sitter import Node

from pairofcleats.languages.expressions import Call, Expressions, binds
from pairofcleats.languages.nodes import after, children, field, kind
from pairofcleats.languages.notes import Binding, Notes


def _declared_type(node: Node) -> Node | None:
    type = field(node, "type")
    return None if kind(type) == "implicit_type" else type


def _variables(node: Node, parent: Node, notes: Notes) -> None:
    if not parent.type.endswith("field_declaration"):
        for each in children(node, "variable_declarator"):
            if name := field(each, "name"):
                notes.bindings.append(Binding(name, 0, _declared_type(node), after(each, "=")))


EXPRESSIONS = Expressions(
    names="identifier this base qualified_name generic_name predefined_type",
    members={"member_access_expression": ("expression", "name")},
    calls={
        "invocation_expression": Call("function", "arguments"),
        "object_creation_expression": Call("type", "arguments"),
    },
    passes={"parenthesized_expression await_expression postfix_unary_expression": 0},
    typed={"cast_expression": "type", "as_expression": "right"},
    elements={"element_access_expression": "expression"},
    literals={
        "string": "string_literal verbatim_string_literal interpolated_string_expression",
        "int": "integer_literal",
        "double": "real_literal",
        "bool": "boolean_literal",
        "char": "character_literal",
        "null": "null_literal",
    },
    arguments={"argument": ("name", -1)},
    scopes="block method_declaration constructor_declaration local_function_statement "
    "lambda_expression for_statement foreach_statement using_statement catch_clause "
    "indexer_declaration operator_declaration delegate_declaration class_declaration "
    "record_declaration struct_declaration",
    locals={
        "variable_declaration": _variables,
        "parameter catch_declaration declaration_pattern declaration_expression": binds(
            "name", _declared_type
        ),
        "implicit_parameter": binds(None, names="implicit_parameter"),
        "foreach_statement": binds("left", _declared_type, "right", element=True),
    },
)
