"""JSON, with comments and trailing commas. Its keys are its symbols."""

import re
from collections.abc import Iterator

import msgspec
from tree_sitter import Node

from pairofcleats import jsontext
from pairofcleats.languages.nodes import children, field, kind
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Language, Syntax
from pairofcleats.languages.rules import exact


def _attempts(text: bytes) -> Iterator[bytes]:
    yield text
    # Only trailing commas go, since the grammar knows comments.
    plain = jsontext.without_extensions(text)
    yield re.sub(rb",", lambda comma: plain[comma.start() : comma.end()], text)


def _document(node: Node, parent: Node, notes: Notes) -> None:
    for record, top in enumerate(children(node, "object"), 1):
        for pair in children(top, "pair"):
            value = field(pair, "value")
            for each in (pair, *(children(value, "pair") if kind(value) == "object" else ())):
                name, colon = field(each, "key"), children(each, ":")
                if colon and (key := notes.define("key", each, name, body=colon[0])):
                    key.record = record


_SYNTAX = Syntax(
    attempts=_attempts,
    ignored={",": "object array"},
    blank=rb"[\s,]",
    rules={"string": exact},
    readers={"document": _document},
    verify=lambda text: msgspec.json.decode(jsontext.without_extensions(text), type=msgspec.Raw),
)

LANGUAGES = {"json": Language(syntax=_SYNTAX)}
