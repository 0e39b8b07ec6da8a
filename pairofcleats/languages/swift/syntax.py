"""What is cosmetic in Swift."""

import re

from tree_sitter import Node

from pairofcleats.languages.nodes import around, child, field, kind, only
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Step, Syntax
from pairofcleats.languages.rules import breaks_in, closed_by_margin, exact, interpolated
from pairofcleats.languages.swift.definitions import READERS
from pairofcleats.languages.swift.mending import attempts

# From the loosest. The grammar nests operators wrongly, so brackets are judged by this instead.
_BINARY = (
    "disjunction_expression",
    "conjunction_expression",
    "equality_expression comparison_expression",
    "nil_coalescing_expression",
    "range_expression",
    "additive_expression",
    "multiplicative_expression",
)
_RANKS = {kind: rank for rank, kinds in enumerate(_BINARY) for kind in kinds.split()}
_WHOLE = (
    "control_transfer_statement if_statement guard_statement while_statement switch_statement "
    "repeat_while_statement property_declaration value_argument statements array_literal assignment"
)
_ATOMS = ("simple_identifier", "self_expression", "line_string_literal", "boolean_literal")


def _brackets(node: Node, parent: Node, notes: Notes) -> Reading:
    """The grammar calls them a tuple, even around one value."""
    inner, outer = only(node), around(parent, node.type)
    if inner is None or node.child_by_field_name("name") or child(node, ",", ":"):
        return None
    is_tighter = _RANKS.get(inner.type, -1) > _RANKS.get(outer.type, len(_BINARY))
    is_whole = outer.type in _WHOLE.split() and b"{" not in notes.raw(inner)
    is_atom = inner.type in _ATOMS and outer.type != "call_expression"
    return Step.UNWRAP if is_tighter or is_whole or is_atom or inner.type == node.type else None


def _operator(node: Node, parent: Node, notes: Notes) -> Reading:
    """With space on one side only, an operator is a prefix or a suffix."""
    operator = field(node, "op") or field(node, "operation")
    if operator is None:
        return None
    before, following = notes.text[operator.start_byte - 1], notes.text[operator.end_byte]
    if node.type == "prefix_expression":
        return Mark(b"~") if following in b" \t\n" else None
    if node.type == "postfix_expression":
        return Mark(b"~") if before in b" \t\n" else None
    return Mark(b"~") if (before in b" \t\n") != (following in b" \t\n") else None


def _call(node: Node, parent: Node, notes: Notes) -> Reading:
    """A bracket that starts a line starts a statement."""
    late = (
        b
        for _, b in breaks_in(node, notes)
        if kind(b.child(0) if b.child_count else None) == "value_arguments"
    )
    return Mark(b"\\n") if any(late) else None


def _raw_string(node: Node, parent: Node, notes: Notes) -> Reading:
    is_block = re.match(rb'#+"""\n', notes.raw(node))
    return (closed_by_margin if is_block else interpolated)(node, parent, notes)


SYNTAX = Syntax(
    attempts=attempts,
    comments="comment multiline_comment",
    # The first line of a manifest chooses the compiler's mode.
    directive=re.compile(rb"//\s*swift-tools-version.*"),
    ignored={
        ",": "array_literal dictionary_literal value_arguments enum_entry function_declaration "
        "init_declaration type_parameters capture_list",
        ";": "enum_entry",
    },
    blank=rb"[\s;]",
    rules={
        "line_string_literal": interpolated,
        "regex_literal shebang_line directive diagnostic": exact,
        "multi_line_string_literal": closed_by_margin,
        "raw_string_literal": _raw_string,
        "tuple_expression": _brackets,
        " ".join(_BINARY): _operator,
        "infix_expression bitwise_operation prefix_expression postfix_expression": _operator,
        "call_expression": _call,
    },
    readers=READERS,
    modifiers="public protected private static abstract internal fileprivate open override final "
    "mutating convenience required lazy",
)
