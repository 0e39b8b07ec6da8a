"""How Rust reaches a value."""

from tree_sitter import Node

from pairofcleats.languages.expressions import Call, Expressions, binds
from pairofcleats.languages.nodes import kind, parts
from pairofcleats.languages.notes import Notes

_NAMES = "identifier shorthand_field_identifier"
_MAX_STEPS = 12


def _in_macro(name: Node) -> str | None:
    """The arguments of a macro are bare tokens, in which a name before brackets is a call."""
    if name.type != "identifier" or not _is_bracket(name.next_sibling):
        return None
    steps, node = [_text(name)], name.prev_sibling
    while node and node.type in (".", "::") and len(steps) < _MAX_STEPS:
        if _is_bracket(node := node.prev_sibling):
            steps.append("()")
            node = node and node.prev_sibling
        if node is None or node.type not in ("identifier", "self", "super", "crate"):
            return ".".join(["?", *reversed(steps)])
        steps.append(_text(node))
        node = node.prev_sibling
    return ".".join(reversed(steps)) if kind(name.parent) == "token_tree" else None


def _closure(node: Node, parent: Node, notes: Notes) -> None:
    for each in parts(node):
        if each.type != "parameter":
            binds(None, names=_NAMES)(each, node, notes)


def _is_bracket(node: Node | None) -> bool:
    return node is not None and node.type == "token_tree" and kind(node.child(0)) == "("


def _text(node: Node) -> str:
    return (node.text or b"").decode(errors="replace")


EXPRESSIONS = Expressions(
    names="identifier scoped_identifier self",
    types="type_identifier scoped_type_identifier",
    not_read="use_declaration use_list scoped_use_list use_as_clause use_wildcard attribute",
    unparsed=_in_macro,
    members={"field_expression": ("value", "field")},
    calls={"call_expression": Call("function", "arguments")},
    passes={
        "parenthesized_expression try_expression await_expression unary_expression": 0,
        "reference_expression": "value",
        "generic_function": "function",
    },
    typed={"struct_expression": "name", "type_cast_expression": "type"},
    elements={"index_expression": 0},
    literals={
        "str": "string_literal raw_string_literal",
        "i32": "integer_literal",
        "f64": "float_literal",
        "bool": "boolean_literal",
        "char": "char_literal",
    },
    scopes="block function_item function_signature_item function_type closure_expression match_arm "
    "if_expression while_expression for_expression",
    locals={
        "let_declaration let_condition parameter": binds("pattern", "type", "value", names=_NAMES),
        "for_expression": binds("pattern", value="value", names=_NAMES, element=True),
        "closure_parameters": _closure,
        "match_pattern": binds(0, names=_NAMES),
    },
)
