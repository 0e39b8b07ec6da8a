"""What is cosmetic in Python."""

import re

from tree_sitter import Node

from pairofcleats.languages.nodes import around, field, kind, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Step, Syntax
from pairofcleats.languages.python.definitions import READERS
from pairofcleats.languages.python.mending import attempts
from pairofcleats.languages.python.strings import string
from pairofcleats.languages.rules import brackets, unwrap_unless_tuple
from pairofcleats.languages.tokens import CLOSE, opening

_TUPLES = "tuple expression_list pattern_list tuple_pattern"
_IN_BRACKETS = f"{_TUPLES} argument_list import_from_statement future_import_statement with_clause"
_LOOSE = (
    "binary_operator boolean_operator comparison_operator conditional_expression lambda "
    "named_expression not_operator unary_operator await"
)
_PLAIN_PATH = re.compile(rb"[A-Za-z_]\w*+(?:\.\w++)++")
_ATTRIBUTE, _NEXT_STEP = opening("attribute") + b" ", b" %b . " % CLOSE


def _tuple(node: Node, parent: Node, notes: Notes) -> Reading:
    if not parts(node):
        notes.comments += [each.byte_range for each in node.named_children]
        return b"()"
    return unwrap_unless_tuple(node, parent, notes) if node.type == "tuple_pattern" else None


def _subscript(node: Node, parent: Node, notes: Notes) -> Reading:
    """`x[a,]` is not `x[a]`."""
    start, end = node.byte_range
    if notes.text.find(b",", start, end) < 0:
        return None
    is_single = len(parts(node)) == 1 + (node.type == "subscript")
    return Mark(b",") if is_single and any(each.type == "," for each in node.children) else None


def _type_arguments(node: Node, parent: Node, notes: Notes) -> Reading:
    return _subscript(node, parent, notes) or Step.INLINE


def _union(node: Node, parent: Node, notes: Notes) -> Reading:
    """In an annotation, `a | b | c` nests in another way than it does in brackets."""
    if not _is_union(node):
        return None
    if parent.type == "type":
        return Step.INLINE if kind(parent.parent) == "union_type" else None
    outer = around(parent)
    is_on_left = (
        outer == parent or node.end_byte < (field(outer, "operator") or node).start_byte + 1
    )
    return Step.INLINE if _is_union(outer) and is_on_left else None


def _is_union(node: Node) -> bool:
    is_operator = node.type == "binary_operator"
    return kind(field(node, "operator")) == "|" if is_operator else node.type == "union_type"


def _attribute(node: Node, parent: Node, notes: Notes) -> bytes | None:
    """The tokens of a plain `a.b.c` follow from its text, which spares a sixth of the walk."""
    start, end = node.byte_range
    if not _PLAIN_PATH.fullmatch(notes.text, start, end):
        return None
    first, *rest = notes.text[start:end].split(b".")
    return b"%b%b . %b %b" % (_ATTRIBUTE * len(rest), first, _NEXT_STEP.join(rest), CLOSE)


def _float(node: Node, parent: Node, notes: Notes) -> bytes:
    text = notes.raw(node).lower()
    try:
        return b"%r%b" % (float(text.rstrip(b"j")), b"j" * text.endswith(b"j"))
    except ValueError:
        return text


def _verify(text: bytes) -> None:
    import ast
    import warnings

    with warnings.catch_warnings(action="ignore"):
        try:
            ast.parse(text.decode(errors="replace"))
        except (SyntaxError, MemoryError, RecursionError) as error:
            raise ValueError(error) from None


SYNTAX = Syntax(
    attempts=attempts,
    directive=re.compile(rb"\A#!.*|^#\s*(?:cython|distutils):.*", re.MULTILINE),
    ignored={
        ",": f"{_IN_BRACKETS} parameters lambda_parameters list list_pattern set dictionary "
        "dict_pattern class_pattern subscript type_parameter",
        "(": _IN_BRACKETS,
        ")": _IN_BRACKETS,
        ";": "module block",
    },
    aliases={"tuple": _TUPLES, "binary_operator": "union_type", "subscript": "generic_type"},
    blank=rb"\s|\\\n",
    rules={
        "string concatenated_string": string,
        "attribute": _attribute,
        "float": _float,
        "integer": lambda node, parent, notes: notes.raw(node).lower(),
        "line_continuation": lambda node, parent, notes: b"",
        "parenthesized_expression": brackets({"await": _LOOSE}),
        "tuple tuple_pattern": _tuple,
        "subscript": _subscript,
        "type_parameter": _type_arguments,
        "binary_operator union_type": _union,
        "type argument_list": Step.INLINE,
    },
    readers=READERS,
    modifiers="async",
    comments_document=False,
    verify=_verify,
)
