"""Markdown."""

import re
from collections.abc import Iterator

import tree_sitter
import tree_sitter_markdown

from pairofcleats.languages.protocol import Heading, Language

_GRAMMAR = tree_sitter.Language(tree_sitter_markdown.language())


def _headings(text: bytes) -> Iterator[Heading]:
    """Not those inside a quotation or a list."""
    pending = [tree_sitter.Parser(_GRAMMAR).parse(text + b"\n").root_node]
    while pending:
        node = pending.pop()
        if node.type in ("document", "section", "ERROR"):
            pending += reversed(node.children)
        elif node.type in ("atx_heading", "setext_heading"):
            level = next(re.search(r"_h(\d)_", c.type) for c in node.children if "_h" in c.type)
            content = node.child_by_field_name("heading_content")
            title = text[content.start_byte : content.end_byte].strip() if content else b""
            title = re.sub(rb"\s#+$", b"", title)
            yield Heading(node.start_byte, node.end_byte, int(level[1]) if level else 1, title)


LANGUAGES = {"markdown": Language(headings=_headings)}
