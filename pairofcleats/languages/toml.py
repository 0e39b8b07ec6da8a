"""TOML. Its tables and their keys are its symbols."""

from tree_sitter import Node

from pairofcleats import tomltext
from pairofcleats.languages.nodes import after, child, first
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Language, Reading, Syntax
from pairofcleats.languages.rules import literal, without_escaped_quotes


def _string(node: Node, parent: Node, notes: Notes) -> Reading:
    text = notes.raw(node)
    width = 3 if text.startswith((b'"""', b"'''")) else 1
    content = text[width:-width]
    content = content.removeprefix(b"\n") if width == 3 else content
    if text.startswith(b"'"):
        return literal(content.replace(b"\\", b"\\\\"))
    return literal(without_escaped_quotes(content))


def _key(node: Node, parent: Node, notes: Notes) -> Reading:
    is_bare = node.type == "bare_key"
    return literal(notes.raw(node)) if is_bare else _string(node, parent, notes)


def _entry(node: Node, parent: Node, notes: Notes) -> None:
    name = first(node)
    if name is None or parent.type == "inline_table":
        return
    key = notes.define("key", node, name, body=child(node, "]", "]]") or after(node, name.type))
    if key:
        # A table runs on over the comments before the next one.
        key.end = _content_end(node)
        key.outer = key.start, key.end
        key.record = node.start_point.row + 1 if node.type == "table_array_element" else 0


def _content_end(node: Node) -> int:
    last = next(each for each in reversed(node.children) if each.type != "comment")
    return _content_end(last) if last.type == "pair" else last.end_byte


_SYNTAX = Syntax(
    ignored={",": "array inline_table"},
    rules={"string": _string, "bare_key quoted_key": _key},
    readers={"table table_array_element pair": _entry},
    verify=lambda text: tomltext.loads(text.decode(errors="replace")),
)

LANGUAGES = {"toml": Language(syntax=_SYNTAX)}
