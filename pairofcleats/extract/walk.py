"""Walks a syntax tree once, into a flat list of tokens that shows all of it that is not cosmetic.

A node with children gives an opening mark for its kind, its children, and a closing mark. A leaf
gives its text, and so does any text that no leaf covers. A node with nothing left in it gives
nothing. On the way, the language's readers note the definitions, calls and imports.
"""

from tree_sitter import Node

from pairofcleats.extract.grammar import Grammar
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Mark, Step
from pairofcleats.languages.tokens import CLOSE

_NOTHING: frozenset[int] = frozenset()
_NO_MARK = -1


class Tokens:
    """For each leaf in `items`, `starts` has its offset in the text and `places` its index."""

    __slots__ = ("items", "places", "starts")

    def __init__(self) -> None:
        self.items: list[bytes] = []
        self.starts: list[int] = []
        self.places: list[int] = []

    def add(self, start: int, token: bytes) -> None:
        self.starts.append(start)
        self.places.append(len(self.items))
        self.items.append(token)


def walk_file(grammar: Grammar, root: Node, text: bytes) -> tuple[Tokens, Notes]:
    def spell(node: Node, notes: Notes) -> bytes:
        return b" ".join(_walk(grammar, node, node.parent or node, notes, node.byte_range).items)

    notes = Notes(text, spell)
    return _walk(grammar, root, root, notes, (0, len(text))), notes


def _walk(  # noqa: C901
    grammar: Grammar, root: Node, parent: Node, notes: Notes, span: tuple[int, int]
) -> Tokens:
    """One loop with its methods bound to locals, since it runs for every node of every file."""
    tokens, text, cursor = Tokens(), notes.text, root.walk()
    items, starts, places = tokens.items, tokens.starts, tokens.places
    down, right, up = cursor.goto_first_child, cursor.goto_next_sibling, cursor.goto_parent
    rules, opens, ignoring = grammar.rules, grammar.opens, grammar.ignored
    comment, inline, unwrap = Step.COMMENT, Step.INLINE, Step.UNWRAP

    def uncovered(start: int, end: int) -> None:
        for lexeme in grammar.lexemes.finditer(text, start, end):
            if lexeme[1]:
                tokens.add(lexeme.start(), lexeme[1])

    # For each node that is open: its parent, what that ignores, and how many items came before.
    stack: list[tuple[Node, frozenset[int], int]] = []
    ignored, done = _NOTHING, span[0]
    while True:
        node: Node = cursor.node  # type: ignore[assignment]
        kind = node.kind_id
        reading = rule = rules[kind]
        if rule is not None and not isinstance(rule, Step):
            reading = rule(node, parent, notes)  # type: ignore[assignment]
        if reading is None:
            if down():
                items.append(opens[kind])
                stack.append((parent, ignored, len(items)))
                parent, ignored = node, ignoring[kind]
                continue
        elif reading is inline or reading is unwrap:
            if down():
                stack.append((parent, ignored, _NO_MARK))
                parent, ignored = node, ignoring[kind] if reading is inline else grammar.punctuation
                continue
            reading = None
        elif isinstance(reading, Mark) and down():
            start = node.start_byte
            if start > done:
                uncovered(done, start)
                done = start
            items.append(opens[kind])
            stack.append((parent, ignored, len(items)))
            tokens.add(start, bytes(reading))
            parent, ignored = node, ignoring[kind]
            continue

        start, end = node.byte_range
        if start > done and not text[done:start].isspace():
            uncovered(done, start)
        done = end
        if reading is None:
            if kind not in ignored and (token := text[start:end]) and token != b"\n":
                starts.append(start)
                places.append(len(items))
                items.append(token)
        elif reading is comment:
            notes.comments.append((start, end))
        elif reading:
            tokens.add(start, reading)  # type: ignore[arg-type]

        while not right():
            if not stack:
                uncovered(done, span[1])
                return tokens
            up()
            if (end := parent.end_byte) > done:
                uncovered(done, end)
                done = end
            parent, ignored, opened = stack.pop()
            if opened == len(items):
                items.pop()
            elif opened != _NO_MARK:
                items.append(CLOSE)
