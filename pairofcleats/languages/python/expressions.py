"""How Python reaches a value. A variable belongs to its whole function."""

from tree_sitter import Node

from pairofcleats.languages.expressions import Call, Expressions, binds, returns
from pairofcleats.languages.nodes import child, descendants, field, kind, parts
from pairofcleats.languages.notes import Binding, Notes

_PATTERNS = ("identifier", "attribute", "subscript")


def _assignment(node: Node, parent: Node, notes: Notes) -> None:
    left = field(node, "left")
    for target in descendants(left, _PATTERNS) if left else ():
        if target.type == "identifier":
            whole = (field(node, "type"), field(node, "right")) if target == left else (None, None)
            notes.bindings.append(Binding(target, 0, *whole))
        elif kind(field(target, "object")) == "identifier" and notes.raw(target)[:5] == b"self.":
            notes.assigned.append(target)
            if target == left:
                notes.bindings.append(Binding(target, 0, field(node, "type"), field(node, "right")))


def _parameters(node: Node, parent: Node, notes: Notes) -> None:
    for each in parts(node):
        if name := next(descendants(each, ("identifier",)), None):
            is_plain = name.start_byte == each.start_byte
            notes.bindings.append(
                Binding(name, node.end_byte, field(each, "type") if is_plain else None)
            )


def _alias(node: Node, parent: Node, notes: Notes) -> None:
    steps = ".()"  # After `except`, it is a value of that class.
    if (item := parent.parent) and item.type == "with_item":
        statement = item.parent and item.parent.parent
        steps = ".__aenter__.()" if child(statement, "async") else ".__enter__.()"
    for name in descendants(node, _PATTERNS):
        if name.type == "identifier":
            value = parts(parent)[0] if name.byte_range == node.byte_range else None
            notes.bindings.append(Binding(name, 0, None, value, steps=steps))


def _bare_decorator(node: Node) -> Node | None:
    return child(node, "identifier", "attribute")


EXPRESSIONS = Expressions(
    names="identifier",
    not_read="dotted_name aliased_import",
    members={"attribute": ("object", "attribute")},
    calls={"call": Call("function", "arguments"), "decorator": Call(_bare_decorator, None)},
    passes={"parenthesized_expression await conditional_expression boolean_operator": 0},
    elements={"subscript": "value"},
    literals={
        "str": "string concatenated_string",
        "int": "integer",
        "float": "float",
        "bool": "true false",
        "list": "list list_comprehension",
        "dict": "dictionary dictionary_comprehension",
        "set": "set set_comprehension",
        "tuple": "tuple",
    },
    arguments={"keyword_argument": ("name", "value")},
    spreads="list_splat dictionary_splat",
    scopes="function_definition class_definition lambda list_comprehension set_comprehension "
    "dictionary_comprehension generator_expression",
    locals={
        "assignment": _assignment,
        "parameters lambda_parameters": _parameters,
        "for_statement for_in_clause": binds("left", value="right", element=True, hoisted=True),
        "named_expression": binds("name", value="value", hoisted=True),
        "as_pattern_target": _alias,
        "return_statement": returns("function_definition"),
    },
)
