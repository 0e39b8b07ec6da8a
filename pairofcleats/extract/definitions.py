"""Nests a file's definitions, and extends each over its decorators and comments."""

from bisect import bisect_left, bisect_right

from tree_sitter import Node

from pairofcleats.languages.notes import CALLABLE, Definition, Notes, Span
from pairofcleats.languages.protocol import Syntax

MAX_DEPTH = 100


class TooDeep(Exception):
    pass


def nest(root: Node, notes: Notes, syntax: Syntax) -> list[Definition]:
    """The file itself, then each definition in source order."""
    size = len(notes.text)
    found = [Definition("module", root, 0, size, (0, size), 0)]
    trivia = _Trivia(notes, syntax)
    parent = found[0]
    for definition in sorted(notes.definitions, key=lambda d: (d.start, -d.end)):
        while parent.parent and definition.start >= parent.end:
            parent = parent.parent
        if definition.end > parent.end or parent.depth == syntax.max_depth:
            continue
        if _is_local(definition, parent):
            continue
        if parent.depth == MAX_DEPTH:
            raise TooDeep
        trivia.attach(definition, parent)
        _adopt(parent, definition)
        found.append(parent := definition)
    return found


def _is_local(definition: Definition, parent: Definition) -> bool:
    """Whether it is a mere part of its parent's code, as a local variable is."""
    if parent.kind == "test":
        return definition.kind != "test"
    if parent.kind in CALLABLE:
        return definition.needs_holder or definition.kind in ("constant", "field")
    if parent.kind == "module":
        return definition.needs_holder and not definition.owner
    return definition.needs_holder and definition.start < parent.body_start


def _adopt(parent: Definition, definition: Definition) -> None:
    definition.parent = parent
    definition.depth = parent.depth + 1
    definition.record = definition.record or parent.record
    definition.parent_name = ".".join(filter(None, (parent.scope, definition.owner)))
    definition.name = ".".join(filter(None, (definition.parent_name, definition.own_name)))
    in_type = parent.kind not in ("module", "namespace", "function", "method")
    if definition.kind == "function" and (in_type or definition.owner):
        definition.kind = "method"
    if definition.start >= parent.body_start:  # A body without brackets starts after comments.
        parent.body_start = min(parent.body_start, definition.outer[0])
    parent.members.append(definition)


class Owners:
    """Finds the innermost definition at an offset, by its index in the list."""

    def __init__(self, definitions: list[Definition]) -> None:
        self._starts, self._indexes = [0], [0]
        open_ones = [0]
        for index in range(1, len(definitions) + 1):
            parent = definitions[index].parent if index < len(definitions) else definitions[0]
            while definitions[open_ones[-1]] is not parent:
                self._starts.append(definitions[open_ones.pop()].outer[1])
                self._indexes.append(open_ones[-1])
            if index < len(definitions):
                open_ones.append(index)
                self._starts.append(definitions[index].outer[0])
                self._indexes.append(index)

    def at(self, offset: int) -> int:
        return self._indexes[bisect_right(self._starts, offset) - 1]


class _Trivia:
    """Extends a definition over the decorators and comments next to it."""

    def __init__(self, notes: Notes, syntax: Syntax) -> None:
        self._text = notes.text
        self._comments_document = syntax.comments_document
        self._decorators = set(notes.decorators)
        self._spans: list[Span] = []
        for span in sorted({*notes.comments, *self._decorators}):
            if not self._spans or span[0] >= self._spans[-1][1]:  # Not a comment in a decorator.
                self._spans.append(span)
        self._starts = [start for start, _ in self._spans]

    def attach(self, definition: Definition, parent: Definition) -> None:
        floor = parent.members[-1].outer[1] if parent.members else parent.start
        first, documents = definition.start, self._comments_document
        edge = first
        for at in range(bisect_left(self._starts, edge) - 1, -1, -1):
            start, end = span = self._spans[at]
            if start < floor or end > edge or not self._is_blank(end, edge):
                break
            if span in self._decorators:
                first = definition.start = start
                documents = self._comments_document
            elif documents := documents and self._heads(start, end, edge):
                first = start
            edge = start
        definition.outer = first, self._trailing_end(definition.end, parent.outer[1])

    def _is_blank(self, start: int, end: int) -> bool:
        return end - start < 1000 and not self._text[start:end].strip()

    def _heads(self, start: int, end: int, edge: int) -> bool:
        """Whether a comment starts its line, with no blank line between it and `edge`."""
        line_start = self._text.rfind(b"\n", max(0, start - 1000), start) + 1
        return self._text.count(b"\n", end - 1, edge) < 2 and self._is_blank(line_start, start)

    def _trailing_end(self, end: int, ceiling: int) -> int:
        at = bisect_right(self._starts, end - 1)
        if at < len(self._spans) and self._spans[at] not in self._decorators:
            start, stop = self._spans[at]
            on_line = start - end < 200 and not self._text[end:start].strip(b" \t,;")
            ends_line = b"\n" in self._text[stop - 1 : stop + 1] or stop == len(self._text)
            if on_line and ends_line and stop <= ceiling:
                return stop
        return end
