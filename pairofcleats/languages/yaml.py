"""YAML. Its keys, two levels deep, are its symbols."""

import re
from collections.abc import Iterator

from tree_sitter import Node

from pairofcleats.languages.nodes import after, child, children, field, kind
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Language, Reading, Syntax
from pairofcleats.languages.rules import (
    least_indent,
    literal,
    without_escaped_quotes,
    without_margin,
)

# Strings in YAML 1.2 that the many readers of 1.1 take for something else, unless they are quoted.
_TYPED_IN_1_1 = re.compile(
    rb"(?i)y|n|yes|no|on|off|true|false|null|<<|=|[-+]?\.(inf|nan)|[-+]?0[xbo][\da-f_]+"
    rb"|[-+]?(\d[\d_]*(:[0-5]?\d)*(\.[\d_]*)?|\.[\d_]+)(e[-+]?\d+)?|\d{4}-\d\d?-\d\d?([t ].*)?"
)


def _scalar(node: Node, parent: Node, notes: Notes) -> Reading:
    """A single line break in it is a space."""
    text = notes.raw(node)
    if node.type == "plain_scalar" and (
        kind(node.child(0)) != "string_scalar" or _TYPED_IN_1_1.fullmatch(text)
    ):
        return text.replace(b" ", b"_")
    if b"\n" in text and (b"\\" not in text or node.type != "double_quote_scalar"):
        text = re.sub(rb"[ \t]*\n\s*", lambda gap: b"\n" * (gap[0].count(b"\n") - 1) or b" ", text)
    if node.type == "double_quote_scalar":
        return literal(without_escaped_quotes(text[1:-1]))
    content = text[1:-1].replace(b"''", b"'") if node.type == "single_quote_scalar" else text
    return literal(content.replace(b"\\", b"\\\\"))


def _block(node: Node, parent: Node, notes: Notes) -> Reading:
    start, end = node.byte_range
    header, _, content = notes.raw(node).partition(b"\n")
    if comment := child(node, "comment"):
        notes.comments.append(comment.byte_range)
        header = notes.text[start : comment.start_byte]
    if re.search(rb"\d", header):  # The indentation is stated, and counts from that of the key.
        line = notes.text[notes.text.rfind(b"\n", 0, start) + 1 : start]
        margin = least_indent([line + b"|"])
    else:
        margin = least_indent(content.split(b"\n"))
    content = without_margin(b"\n" + content, margin).rstrip(b"\n")
    if b"+" in header:  # It keeps its blank lines at the end.
        blank = re.compile(rb"\s*").match(notes.text, start + len(notes.text[start:end].rstrip()))
        content += b"\n" * (blank[0].count(b"\n") if blank else 0)
    if header.startswith(b">"):
        content = re.sub(rb"(?m)^(\S.*)\n(?=\S)", rb"\1 ", content)
    return header.strip() + literal(content)


def _marker(node: Node, parent: Node, notes: Notes) -> Reading:
    """`---` counts only where it parts two documents."""
    earlier = parent.prev_named_sibling
    while earlier and earlier.type == "comment":
        earlier = earlier.prev_named_sibling
    return None if earlier else b""


def _document(node: Node, parent: Node, notes: Notes) -> None:
    for pair in children(child(child(node, "block_node"), "block_mapping"), "block_mapping_pair"):
        for each in (pair, *_pairs(field(pair, "value"))):
            name = field(each, "key")
            key = notes.define("key", each, name, body=after(each, kind(name)))
            if key:
                # A mapping runs on over the comments before the next key.
                key.end = _content_end(each, notes)
                key.outer, key.body_start = (key.start, key.end), min(key.body_start, key.end)
                key.record = node.start_point.row + 1


def _pairs(value: Node | None) -> Iterator[Node]:
    yield from children(child(value, "block_mapping"), "block_mapping_pair")
    yield from children(child(value, "flow_mapping"), "flow_pair")


def _content_end(node: Node, notes: Notes) -> int:
    while node.type.startswith("block_") and node.type != "block_scalar":
        inner = [each for each in node.children if each.type != "comment"]
        if not inner:
            break
        node = inner[-1]
    return node.start_byte + len(notes.raw(node).rstrip())


_SYNTAX = Syntax(
    ignored={",": "flow_sequence flow_mapping"},
    rules={
        "plain_scalar single_quote_scalar double_quote_scalar": _scalar,
        "block_scalar": _block,
        "---": _marker,
    },
    readers={"document": _document},
)

LANGUAGES = {"yaml": Language(syntax=_SYNTAX)}
