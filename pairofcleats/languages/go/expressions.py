"""How Go reaches a value."""

from tree_sitter import Node

from pairofcleats.languages.expressions import Call, Expressions
from pairofcleats.languages.nodes import field, fields, first, parts
from pairofcleats.languages.notes import Binding, Notes


def _variables(node: Node, parent: Node, notes: Notes) -> None:
    """Of the results of one call, the first is taken for what the call gives."""
    names = fields(node, "name") or parts(field(node, "left"))
    values = parts(field(node, "value") or field(node, "right"))
    for at, name in enumerate(names):
        if name.type == "identifier":
            value = values[at] if at < len(values) else None
            type = field(node, "type") or _made(value, notes)
            is_many = node.type == "variadic_parameter_declaration"
            notes.bindings.append(Binding(name, node.end_byte, None if is_many else type, value))


def _made(value: Node | None, notes: Notes) -> Node | None:
    """The type in `new(T)` or `make(T)`."""
    if value and notes.source(field(value, "function")) in ("new", "make"):
        return first(field(value, "arguments"))
    return None


def _package(node: Node, parent: Node, notes: Notes) -> None:
    if notes.source(first(node)).endswith("_test"):
        notes.layout.append(("external test",))


def _range(node: Node, parent: Node, notes: Notes) -> None:
    for at, name in enumerate(parts(field(node, "left"))):
        if name.type == "identifier":
            values = field(node, "right") if at else None
            notes.bindings.append(Binding(name, node.end_byte, None, values, is_element=True))


def _type_switch(node: Node, parent: Node, notes: Notes) -> None:
    if value := field(node, "value"):
        notes.bindings += [Binding(name, value.end_byte) for name in parts(field(node, "alias"))]


EXPRESSIONS = Expressions(
    names="identifier type_identifier qualified_type",
    members={"selector_expression": ("operand", "field")},
    calls={"call_expression": Call("function", "arguments")},
    passes={"parenthesized_expression": 0, "unary_expression": "operand"},
    typed={"composite_literal type_assertion_expression type_conversion_expression": "type"},
    elements={"index_expression": "operand"},
    literals={
        "string": "interpreted_string_literal raw_string_literal",
        "int": "int_literal",
        "float64": "float_literal",
        "bool": "true false",
    },
    spreads="variadic_argument",
    scopes="block function_declaration method_declaration func_literal function_type method_elem "
    "if_statement for_statement expression_switch_statement type_switch_statement "
    "expression_case type_case default_case communication_case",
    locals={
        "short_var_declaration var_spec const_spec parameter_declaration "
        "variadic_parameter_declaration receive_statement": _variables,
        "package_clause": _package,
        "range_clause": _range,
        "type_switch_statement": _type_switch,
    },
)
