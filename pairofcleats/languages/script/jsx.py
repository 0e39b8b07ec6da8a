"""The text in a JSX element counts as the compiler reads it."""

import re

from tree_sitter import Node

from pairofcleats.languages.nodes import only, parts
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Reading, Rule
from pairofcleats.languages.rules import literal

_TEXT = ("jsx_text", "html_character_reference")
_LINE_BREAK = re.compile(rb"[ \t]*\n[ \t\n]*")


def _element(node: Node, parent: Node, notes: Notes) -> Reading:
    """Its mark holds each run of text between its other children."""
    runs, at = [b""], node.start_byte
    for each in node.children:
        if each.type not in _TEXT and not each.is_extra:
            runs[-1] += _cleaned(notes.text[at : each.start_byte])
            at = each.end_byte
            if _is_space(each, notes):
                runs[-1] += b" "
            elif each.type != "jsx_expression" or parts(each):
                runs.append(b"")
    return Mark(b",".join(map(literal, runs)))


def _cleaned(text: bytes) -> bytes:
    """A line break is a space between words, and nothing beside a tag."""
    return b" ".join(filter(None, _LINE_BREAK.split(text))) if b"\n" in text else text


def _is_space(node: Node, notes: Notes) -> bool:
    inner = only(node) if node.type == "jsx_expression" else None
    return inner is not None and notes.raw(inner) in (b'" "', b"' '")


def _expression(node: Node, parent: Node, notes: Notes) -> Reading:
    if parent.type != "jsx_element" or (parts(node) and not _is_space(node, notes)):
        return None
    return b" ".join(filter(None, [notes.spell(c) for c in node.children if c.is_extra]))


RULES: dict[str, Rule] = {
    "jsx_element": _element,
    "jsx_text html_character_reference": lambda node, parent, notes: b"",
    "jsx_expression": _expression,
}
