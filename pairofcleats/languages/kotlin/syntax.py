"""What is cosmetic in Kotlin."""

import re

from tree_sitter import Node

from pairofcleats.languages.kotlin.definitions import READERS
from pairofcleats.languages.kotlin.mending import attempts
from pairofcleats.languages.nodes import kind, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Syntax
from pairofcleats.languages.rules import (
    brackets,
    breaks_in,
    exact,
    interpolated,
    least_indent,
    literal,
    visit_inside,
    without_margin,
)

# A line may start with these, and still go on with the expression above.
_CONTINUING = ("&&", "||", "?:", ".", "?.", "as", "as?")
_IN_BRACKETS = ("parenthesized_expression", "value_arguments", "collection_literal")
_IN_BRACES = ("block", "lambda_literal", "class_body", "when_entry", "source_file")
_LOOSE = (
    "unary_expression infix_expression range_expression as_expression is_expression in_expression "
    "if_expression when_expression try_expression return_expression throw_expression "
    "annotated_expression labeled_expression spread_expression lambda_literal anonymous_function"
)
_POSTFIX = "call_expression navigation_expression index_expression callable_reference"


def _late_operator(node: Node, parent: Node, notes: Notes) -> Reading:
    """A line break before an operator or a bracket ends the statement, and the grammar reads on."""
    own = [each for each in node.children if not each.is_extra]
    is_late = any(b == own[1] and b.type not in _CONTINUING for _, b in breaks_in(node, notes))
    if not is_late or own[1].type == "annotated_lambda":
        return None
    outer: Node | None = parent
    while outer and outer.type not in _IN_BRACES:
        is_condition = outer.child_by_field_name("condition") == node
        if outer.type in _IN_BRACKETS or is_condition:
            return None
        node, outer = outer, outer.parent
    return Mark(b"\\n")


def _text_block(node: Node, parent: Node, notes: Notes) -> Reading:
    visit_inside(node, notes)
    text = notes.raw(node)[3:-3]
    method = notes.source(parts(parent)[-1]) if parent.type == "navigation_expression" else ""
    if method in ("trimIndent", "trimMargin") and re.match(rb"[ \t]*\n", text):
        text = re.sub(rb"\n[ \t]*\Z", b"\n", text)
        if method == "trimMargin":
            text = re.sub(rb"\n[ \t]*\|", b"\n|", text)
        elif b"$" not in text or b"\t" not in text:
            text = without_margin(text, least_indent(text.split(b"\n")))
    return literal(b'"""' + text)


def _body(node: Node, parent: Node, notes: Notes) -> Reading:
    """A class with no members needs no braces."""
    braces = (each for each in node.children if each.type in ("{", "}"))
    notes.scaffold += [each.byte_range for each in braces]
    return None


def _control(node: Node, parent: Node, notes: Notes) -> Reading:
    """A semicolon can be the whole body, and the grammar then takes none, with it or without."""
    has_body = kind(node.child(node.child_count - 1)) not in (")", "else")
    is_ended = re.compile(rb"\s*;").match(notes.text, node.end_byte) or notes.raw(node).endswith(
        b";"
    )
    return Mark(b";") if is_ended and not has_body else None


SYNTAX = Syntax(
    attempts=attempts,
    comments="line_comment block_comment",
    ignored={
        ",": "value_arguments function_value_parameters class_parameters lambda_parameters "
        "type_arguments type_parameters enum_class_body collection_literal index_expression "
        "multi_variable_declaration when_entry function_type_parameters",
        ";": "enum_class_body package_header import",
        "{": "class_body",
        "}": "class_body",
    },
    blank=rb"[\s;]",
    rules={
        "string_literal": interpolated,
        "character_literal shebang": exact,
        "multiline_string_literal": _text_block,
        "class_body": _body,
        "while_statement for_statement if_expression": _control,
        "binary_expression infix_expression range_expression in_expression is_expression "
        "call_expression index_expression unary_expression assignment": _late_operator,
        "parenthesized_expression": brackets(
            {
                _LOOSE.replace("if_expression when_expression", "")
                .replace("return_expression", "")
                .replace("lambda_literal", ""): f"{_LOOSE} binary_expression",
                "binary_expression": _LOOSE,
                _POSTFIX: f"{_LOOSE} binary_expression",
                "call_expression": _POSTFIX,
                "unary_expression": _POSTFIX,
            }
        ),
    },
    readers=READERS,
    modifiers="public protected private static abstract internal open override final suspend "
    "inline data sealed lateinit const",
)
