"""Rules and readers that several languages use."""

import re
from binascii import hexlify
from collections.abc import Mapping
from itertools import pairwise

from tree_sitter import Node

from pairofcleats.languages.nodes import around, bare, field, only
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reader, Reading, Rule, Step
from pairofcleats.languages.tokens import LABEL, LITERAL


def literal(content: bytes) -> bytes:
    """A token for text in which every byte counts. No content can pass for other tokens."""
    return LITERAL + hexlify(content)


def exact(node: Node, parent: Node, notes: Notes) -> bytes:
    """With its delimiters, and so never equal to the content of another literal."""
    start, end = node.byte_range
    return LITERAL + hexlify(notes.text[start:end]) + LITERAL


def without_escaped_quotes(content: bytes) -> bytes:
    """Of a string in double quotes. Every other escape stays."""
    return re.sub(rb'\\(")|(\\.)', rb"\1\2", content)


def interpolated(node: Node, parent: Node, notes: Notes) -> bytes:
    """A literal that counts byte for byte, and whose code still gives its calls."""
    visit_inside(node, notes)
    return exact(node, parent, notes)


def visit_inside(node: Node, notes: Notes) -> None:
    for each in node.named_children:
        if each.child_count:
            notes.spell(each)


def label(node: Node, notes: Notes, span: tuple[int, int]) -> bytes:
    """For `private:` and its kin, which count only where more than members follow."""
    notes.scaffold.append(span)
    return LABEL + notes.raw(node)


def without_margin(text: bytes, margin: int) -> bytes:
    """Each line after the first, less up to `margin` leading spaces and tabs."""
    return re.sub(rb"\n[ \t]{1,%d}" % min(margin, 10_000), b"\n", text) if margin else text


def least_indent(lines: list[bytes]) -> int:
    return min((len(line) - len(line.lstrip(b" \t")) for line in lines if line.strip()), default=0)


def closed_by_margin(node: Node, parent: Node, notes: Notes) -> bytes:
    """A block of text whose lines lose the indentation of its closing delimiter."""
    visit_inside(node, notes)
    text = notes.raw(node)
    return literal(without_margin(text, least_indent(text.split(b"\n")[1:][-1:])))


def brackets(kept: Mapping[str, str] | None = None) -> Rule:
    """Brackets are cosmetic, since the tree shows what they group.

    `kept` is for where the grammar nests operators in another way than the language does, or
    where brackets do more than group. It maps kinds of parent to kinds inside. `*` is any.
    """
    pairs = {
        (outer, inner)
        for outers, inners in (kept or {}).items()
        for outer in outers.split()
        for inner in inners.split()
    }

    def rule(node: Node, parent: Node, notes: Notes) -> Reading:
        content = only(node)
        if content is None:
            return None
        if content.type == node.type:
            return Step.UNWRAP
        outer, inner = around(parent, node.type).type, (bare(content, node.type) or content).type
        is_kept = (outer, inner) in pairs or ("*", inner) in pairs or (outer, "*") in pairs
        return None if is_kept else Step.UNWRAP

    return rule


def unwrap_single(node: Node, parent: Node, notes: Notes) -> Reading:
    """For a list that is the same as its only item."""
    return Step.UNWRAP if only(node) else None


def unwrap_unless_tuple(node: Node, parent: Node, notes: Notes) -> Reading:
    """`(a)` is `a`, and `(a,)` is not."""
    return Step.UNWRAP if only(node) and all(c.type != "," for c in node.children) else None


def breaks_in(node: Node, notes: Notes) -> list[tuple[Node, Node]]:
    """The neighbouring children that a line break parts."""
    start, end = node.byte_range
    if notes.text.find(b"\n", start, end) < 0:
        return []
    pairs = pairwise(each for each in node.children if not each.is_extra)
    return [(a, b) for a, b in pairs if notes.text.find(b"\n", a.end_byte, b.start_byte) >= 0]


def line_break(after: str = "", before: str = "") -> Rule:
    """For a line break that ends a statement, where the grammar may read on."""
    left, right = frozenset(after.split()), frozenset(before.split())

    def rule(node: Node, parent: Node, notes: Notes) -> Reading:
        for one, other in breaks_in(node, notes):
            if (one.type in left and other.type != ";") or other.type in right:
                return Mark(b"\\n" + other.type.encode())
        return None

    return rule


def named(kind: str) -> Reader:
    """Reads a definition that has the fields `name` and `body`."""

    def read(node: Node, parent: Node, notes: Notes) -> None:
        notes.define(kind, node, field(node, "name"), body=field(node, "body"))

    return read


def decorator(node: Node, parent: Node, notes: Notes) -> None:
    notes.decorators.append(node.byte_range)


def calls(field_name: str, kinds: str = "") -> Reader:
    """Reads a call of what is in a field, if that is of one of the kinds. With none, of any."""
    wanted = frozenset(kinds.split())

    def read(node: Node, parent: Node, notes: Notes) -> None:
        callee = field(node, field_name)
        if callee and (not wanted or callee.type in wanted):
            notes.calls.append(callee.byte_range)

    return read


def bases(kinds: str = "") -> Reader:
    """Reads the node's children of the kinds as base types. With none, all of them."""
    wanted = frozenset(kinds.split())

    def read(node: Node, parent: Node, notes: Notes) -> None:
        found = (each for each in node.named_children if not each.is_extra)
        notes.bases += [each for each in found if not wanted or each.type in wanted]

    return read
