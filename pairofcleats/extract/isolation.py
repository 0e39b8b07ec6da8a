"""Narrows a syntax error down to the fewest lines without which the rest of the file parses.

A grammar's own recovery can swallow all that follows an error. So the file is cut into blocks by
indentation, each is tried alone, and one that fails is cut up in turn.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import pairwise

from tree_sitter import Node

from pairofcleats.languages.notes import Span

# A comment or a directive at the margin says nothing of the nesting.
_LINE = re.compile(rb"(?m)^(?!#[^\[]|//)([ \t]*)(\w+:?[ \t]*$|\S)")
_CONTINUING = frozenset(b")]}>{.,|&?:+=")
# An `else`, an `end` or a decorator does not parse alone.
_MAX_JOINED = 3
_MAX_DEPTH = 8
# How many times its own size may be parsed for one file, and what any file may take.
_EFFORT, _LEAST_EFFORT = 16, 200_000


class _TooCostly(Exception):
    pass


def isolate(text: bytes, root: Node, parses: Callable[[bytes], bool]) -> list[Span]:
    """Whole lines, in order. None if it cannot be told."""
    try:
        return list(_Search(text, root, parses).failing((0, len(text)), b"", b"", 0))
    except _TooCostly:
        return []


class _Search:
    def __init__(self, text: bytes, root: Node, parses: Callable[[bytes], bool]) -> None:
        self._text = text
        self._parses = parses
        self._budget = _EFFORT * len(text) + _LEAST_EFFORT
        self._literals = list(_long_literals(root))

    def _is_valid(self, text: bytes) -> bool:
        self._budget -= len(text) + 50
        if self._budget < 0:
            raise _TooCostly
        return self._parses(text)

    def _lines(self, span: Span) -> list[tuple[int, int, bool]]:
        """Of each line of code: its start, its indentation, and whether it can start a block."""
        found: list[tuple[int, int, bool]] = []
        for line in _LINE.finditer(self._text, *span):
            at = bisect_right(self._literals, (line.start(), 0))
            if not (at and line.start() < self._literals[at - 1][1]):
                # A lone word after deeper lines is one such as `end`.
                closes = len(line[2]) > 1 and found and found[-1][1] > len(line[1])
                found.append(
                    (line.start(), len(line[1]), not (closes or line[2][0] in _CONTINUING))
                )
        return found

    def failing(self, span: Span, before: bytes, after: bytes, depth: int) -> Iterator[Span]:
        """The blocks of a span that do not parse between the two texts."""
        lines = self._lines(span)
        margin = lines[0][1] if lines else 0
        starts = [at for at, indent, can_start in lines[1:] if indent <= margin and can_start]
        bounds, runs = [span[0], *starts, span[1]], list[Span]()
        at, last_good = 0, None
        while at < len(bounds) - 1:
            tries = [(at, stop) for stop in range(at + 1, min(at + _MAX_JOINED + 1, len(bounds)))]
            tries[1:1] = [] if last_good is None else [(last_good, at + 1)]
            texts = (((a, b), before + self._text[bounds[a] : bounds[b]] + after) for a, b in tries)
            if good := next((each for each, text in texts if self._is_valid(text)), None):
                last_good, at = good
                continue
            start = runs.pop()[0] if runs and runs[-1][1] == bounds[at] else bounds[at]
            runs.append((start, bounds[at + 1]))
            at, last_good = at + 1, None
        for run in runs:
            yield from self._narrowed(run, margin, before, after, depth)

    def _narrowed(
        self, run: Span, margin: int, before: bytes, after: bytes, depth: int
    ) -> list[Span]:
        """A block is a head, a body that is indented further, and a tail."""
        lines = [*self._lines(run), (run[1], margin, True)]
        heads = [at for at, indent, can_start in lines if indent <= margin and can_start]
        if len(heads) > 2:  # Neighbours that each have an error of their own.
            parts = (self._narrowed(each, margin, before, after, depth) for each in pairwise(heads))
            return [span for found in parts for span in found]
        body = self._body(lines, margin)
        if body is None or depth == _MAX_DEPTH:
            return [run]
        before, after = before + self._text[run[0] : body[0]], self._text[body[1] : run[1]] + after
        if not self._is_valid(before + after):
            return [run]
        return list(self.failing(body, before, after, depth + 1)) or [run]

    def _body(self, lines: list[tuple[int, int, bool]], margin: int) -> Span | None:
        """The last run of lines that are indented further."""
        deeper = [at for at, (_, indent, _) in enumerate(lines) if indent > margin]
        if not deeper:
            return None
        first = last = deeper[-1]
        while first and lines[first - 1][1] > margin:
            first -= 1
        return (lines[first][0], lines[last + 1][0]) if first else None


def _long_literals(root: Node) -> Iterator[Span]:
    """The strings and comments that span lines, in order."""
    pending = [root]
    while pending:
        node = pending.pop()
        if node.start_point.row < node.end_point.row:
            is_literal = not node.child_count or re.search("string|comment|heredoc", node.type)
            if is_literal and not node.has_error:
                yield node.byte_range
            else:
                pending += reversed(node.children)
