"""Parses a file and runs its language's query. `queries/README.md` lists the captures.

One query finds everything, because walking the tree in Python is many times slower.
"""

from bisect import bisect_left
from collections import defaultdict

from tree_sitter import Node, Parser, QueryCursor

from pairofcleats import jsontext
from pairofcleats.extract import grammar
from pairofcleats.extract.languages import Language

Span = tuple[int, int]
Match = dict[str, list[Node]]

_SPAN_CAPTURES = frozenset(
    ("comment", "string", "verbatim", "number", "noise", "group", "block", "decorator", "call")
) | {"hole", "extends", "deferred", "public", "private"}


class Syntax:
    """What the query found. A pattern with one capture gives a span, any other a match."""

    def __init__(self, text: bytes, language: Language) -> None:
        parsed_language, query = grammar.load(language.grammar, language.queries)
        root = Parser(parsed_language).parse(text).root_node
        if root.has_error and language.name == "json":
            root = Parser(parsed_language).parse(jsontext.without_extensions(text)).root_node
        self.text = text
        self.error_line = _first_error(root).start_point.row + 1 if root.has_error else None
        self.spans: defaultdict[str, list[Span]] = defaultdict(list)
        matches: list[tuple[int, Match]] = []
        spans = self.spans
        for found in QueryCursor(query).matches(root):
            captures = found[1]
            if len(captures) == 1:
                [(name, nodes)] = captures.items()
                if name in _SPAN_CAPTURES:
                    for node in nodes:
                        spans[name].append(node.byte_range)
                    continue
            matches.append(found)
        # Earlier patterns come first, so a query can put a special case before the general one.
        matches.sort(key=lambda found: found[0])
        self.matches = [captures for _, captures in matches]
        for captures in self.matches:
            named = [name for name in captures if name[0] != "_"]
            if len(named) == 1 and named[0] in _SPAN_CAPTURES:
                spans[named[0]] += [node.byte_range for node in captures[named[0]]]

        self.comments = sorted(set(spans["comment"]))
        self.decorators = sorted(set(spans["decorator"]))
        self._having: defaultdict[str, list[Match]] = defaultdict(list)
        for captures in self.matches:
            for name in captures:
                self._having[name].append(captures)

    def without(self, spans: list[Span], start: int, end: int) -> bytes:
        """A stretch of the text, less those of the sorted `spans` that start in it."""
        pieces = []
        for skip_start, skip_end in within(spans, start, end):
            pieces.append(self.text[start:skip_start])
            start = max(start, skip_end)
        return b" ".join([*pieces, self.text[start:end]])

    def having(self, capture: str) -> list[Match]:
        return self._having[capture]

    def source(self, node: Node) -> str:
        return self.text[node.start_byte : node.end_byte].decode(errors="replace")

    def word(self, match: Match, capture: str) -> str:
        """The text of a capture without its quotes, or nothing."""
        return self.source(match[capture][0]).strip("\"'`") if capture in match else ""


def within(spans: list[Span], start: int, end: int) -> list[Span]:
    """Those of the sorted `spans` that start from `start` and before `end`."""
    return spans[bisect_left(spans, (start, 0)) : bisect_left(spans, (end, 0))] if spans else spans


def _first_error(node: Node) -> Node:
    while not node.is_error and (child := next((c for c in node.children if c.has_error), None)):
        node = child
    return node
