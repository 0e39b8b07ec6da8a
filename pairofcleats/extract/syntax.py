"""Parses a file and runs its language's query. `queries/README.md` lists the captures.

One query finds everything, because walking the tree in Python is many times slower.
"""

from bisect import bisect_left
from collections import defaultdict

from tree_sitter import Node, Parser, QueryCursor

from pairofcleats.extract import grammar, macros
from pairofcleats.extract.languages import Language

Span = tuple[int, int]
Match = dict[str, list[Node]]

_SPAN_CAPTURES = (
    {"comment", "string", "hole", "raw", "scalar", "exact", "verbatim", "text", "number", "noise"}
    | {"group", "statement", "entry", "block", "decorator", "public", "private", "opaque"}
    | {"call", "arguments", "extends", "deferred", "scaffold", "binds"}
)


class Syntax:
    """What the query found. A pattern with one capture gives a span, any other a match."""

    def __init__(self, text: bytes, language: Language) -> None:
        parsed_language, query = grammar.load(language.grammar, language.queries)
        masked, captured = macros.mask(text) if language.has_macros else (text, [])
        root = Parser(parsed_language).parse(masked).root_node
        if root.has_error and language.has_macros:
            others = (each for each in (macros.without_conditions(masked), text) if each != masked)
            trees = (Parser(parsed_language).parse(each).root_node for each in others)
            root = next((tree for tree in trees if not tree.has_error), root)
        if root.has_error and language.mend:
            root = Parser(parsed_language).parse(language.mend(text)).root_node
        self.text = text
        self.spans: defaultdict[str, list[Span]] = defaultdict(list)
        matches: list[tuple[int, Match]] = []
        spans = self.spans
        for name, span in captured:
            spans[name].append(span)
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

        self.error_line = _error_line(root, set(spans["opaque"]))
        self.comments = sorted(set(spans["comment"]))
        self.decorators = sorted(set(spans["decorator"]))
        self.scaffold = sorted(set(spans["scaffold"]))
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

    def content_end(self, end: int) -> int:
        """YAML and TOML nodes run on over the blank lines and comments before the next key."""
        while comment := ending_at(self.comments, self.text, end):
            end = comment[0]
        while end and self.text[end - 1] in b" \t\n":
            end -= 1
        return end

    def having(self, capture: str) -> list[Match]:
        return self._having[capture]

    def source(self, node: Node) -> str:
        return self.text[node.start_byte : node.end_byte].decode(errors="replace")

    def word(self, match: Match, capture: str) -> str:
        """The text of a capture without its quotes, or nothing."""
        text = self.source(match[capture][0]) if capture in match else ""
        return text.strip(text[0]) if text and text[0] in "\"'`" and text[0] == text[-1] else text


def within(spans: list[Span], start: int, end: int) -> list[Span]:
    """Those of the sorted `spans` that start from `start` and before `end`."""
    return spans[bisect_left(spans, (start, 0)) : bisect_left(spans, (end, 0))] if spans else spans


def ending_at(spans: list[Span], text: bytes, end: int) -> Span | None:
    """The one of the sorted `spans` that only white space parts from `end`."""
    at = bisect_left(spans, (end, 0)) - 1
    near = at >= 0 and 0 <= end - spans[at][1] < 1000
    return spans[at] if near and not text[spans[at][1] : end].strip() else None


def _error_line(root: Node, opaque: set[Span]) -> int | None:
    pending = [root] if root.has_error else []
    while pending:
        node = pending.pop()
        if node.byte_range not in opaque:
            faulty = [child for child in node.children if child.has_error]
            if node.is_error or not faulty:
                return node.start_point.row + 1
            pending += reversed(faulty)
    return None
