"""HCL, as Terraform and its kin use it. Its blocks are its symbols."""

from itertools import pairwise

from tree_sitter import Node

from pairofcleats.languages.nodes import child, children, first, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Language, Mark, Reading, Step, Syntax
from pairofcleats.languages.rules import line_break, literal


def _text(node: Node, parent: Node, notes: Notes) -> Reading:
    """The grammar leaves the spaces in a string out of its leaves."""
    return literal(notes.raw(node).strip())


def _body(node: Node, parent: Node, notes: Notes) -> Reading:
    """The grammar takes two settings on one line, and HCL does not."""
    pairs = pairwise(each for each in parts(node) if each.type != "comment")
    is_joined = any(one.end_point.row == other.start_point.row for one, other in pairs)
    return Mark(b"joined") if is_joined else Step.INLINE


def _block(node: Node, parent: Node, notes: Notes) -> None:
    """A nested block without a label is a mere setting."""
    words = children(node, "identifier", "string_lit")
    if words and (len(words) > 1 or _holder(parent) is None):
        name = ".".join(notes.word(each).strip() for each in words)
        notes.define("block", node, words[-1], body=child(node, "block_start"), called=name)


def _attribute(node: Node, parent: Node, notes: Notes) -> None:
    holder = _holder(parent)
    if holder is None or (notes.source(first(holder)) == "locals" and not _holder(holder.parent)):
        notes.define("key", node, first(node), body=child(node, "="))


def _holder(body: Node | None) -> Node | None:
    outer = body.parent if body else None
    return outer if outer and outer.type == "block" else None


_SYNTAX = Syntax(
    ignored={",": "tuple object function_arguments", "=": "object_elem", ":": "object_elem"},
    rules={
        "string_lit quoted_template heredoc_template": _text,
        "body": _body,
        "attribute": line_break(after="identifier ="),
    },
    readers={"block": _block, "attribute": _attribute},
)

LANGUAGES = {"hcl": Language(syntax=_SYNTAX)}
