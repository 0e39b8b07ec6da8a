"""A language's grammar, with its tables turned into lists by node kind. Made once a process."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import TypeVar

import tree_sitter
from tree_sitter import Node

from pairofcleats.languages import catalog
from pairofcleats.languages.notes import Notes
from pairofcleats.languages.protocol import Reader, Reading, Rule, Step, Syntax
from pairofcleats.languages.rules import literal
from pairofcleats.languages.tokens import opening

T = TypeVar("T")

# The id of an error's node is the largest.
_IDS = 1 << 16
_LEXEME = rb"[\w\x80-\xff]+|[-+*/%&|^<>=!~?:.]+|\S"


class Grammar:
    """Each list has an item for each `kind_id`."""

    def __init__(self, name: str, syntax: Syntax, more: Mapping[str, Reader]) -> None:
        module = import_module(catalog.ROWS[name].grammar)
        self.syntax = syntax
        self.language = language = tree_sitter.Language(getattr(module, syntax.entry)())
        self._ids: dict[tuple[str, bool], list[int]] = {}
        for id in range(language.node_kind_count):
            key = language.node_kind_for_id(id) or "", language.node_kind_is_named(id)
            self._ids.setdefault(key, []).append(id)
        self.punctuation = frozenset(
            i for (_, named), ids in self._ids.items() if not named for i in ids
        )
        self.lexemes = re.compile(b"(?:%b)|(%b|%b)" % (syntax.blank, syntax.string, _LEXEME))

        same = {kind: main for main, others in syntax.aliases.items() for kind in others.split()}
        self.opens = [opening("ERROR")] * _IDS
        for (kind, _), ids in self._ids.items():
            for id in ids:
                self.opens[id] = opening(same.get(kind, kind))

        self.ignored: list[frozenset[int]] = [frozenset()] * _IDS
        for token, parents in syntax.ignored.items():
            for id in self.ids_of(parents):
                self.ignored[id] |= frozenset(self._ids.get((token, False), ()))

        self.rules: list[Rule | Step | None] = [None] * _IDS
        for id in self.ids_of(syntax.comments):
            self.rules[id] = self._comment if syntax.directive else Step.COMMENT
        for id, rule in self._by_id(syntax.rules):
            self.rules[id] = rule
        for id, reader in (*self._by_id(syntax.readers), *self._by_id(more)):
            self.rules[id] = _before(reader, self.rules[id])

    def ids_of(self, kinds: str) -> Iterator[int]:
        """Where a keyword and a named kind are spelled alike, it is the named one."""
        for kind in kinds.split():
            yield from self._ids.get((kind, True)) or self._ids.get((kind, False), [])

    def _by_id(self, table: Mapping[str, T]) -> Iterator[tuple[int, T]]:
        return ((id, value) for kinds, value in table.items() for id in self.ids_of(kinds))

    def _comment(self, node: Node, parent: Node, notes: Notes) -> Reading:
        assert self.syntax.directive is not None
        start, end = node.byte_range
        if not self.syntax.directive.search(notes.text, start, end):
            return Step.COMMENT
        obeyed = list(self.syntax.directive.finditer(notes.text, start, end))
        notes.comments.append((start, end))
        notes.directives += [each.span() for each in obeyed]
        return literal(b"\n".join([b" ".join(each[0].split()) for each in obeyed]))

    def parse(self, text: bytes) -> Node:
        """The tree of the first attempt that has no error, or else of the one with the least."""
        parser, failed = tree_sitter.Parser(self.language), {}
        for attempt in self.syntax.attempts(text):
            if attempt not in failed:
                failed[attempt] = root = parser.parse(attempt).root_node
                if not root.has_error:
                    return root
        return min(
            failed.values(),
            key=lambda root: sum(n.end_byte - n.start_byte + 1 for n in faults(root)),
        )


def faults(root: Node, opaque: frozenset[tuple[int, int]] = frozenset()) -> Iterator[Node]:
    """The nodes that are errors or that are missing, in order."""
    pending = [root] if root.has_error else []
    while pending:
        node = pending.pop()
        if node.byte_range not in opaque:
            faulty = [child for child in node.children if child.has_error]
            if node.is_error or not faulty:
                yield node
            else:
                pending += reversed(faulty)


def _before(reader: Reader, then: Rule | Step | None) -> Rule:
    if then is None:
        return reader

    def both(node: Node, parent: Node, notes: Notes) -> Reading:
        reader(node, parent, notes)
        return then if isinstance(then, Step) else then(node, parent, notes)

    return both


def load_for(text: bytes, name: str, *, detailed: bool) -> Grammar:
    """That of the language, or of its dialect if the text is in that."""
    syntax = catalog.load(name).syntax
    if syntax and syntax.dialect and syntax.dialect.is_used_in(text):
        return load(syntax.dialect.host, detailed=detailed, syntax=syntax.dialect.syntax)
    return load(name, detailed=detailed)


@cache
def load(name: str, *, detailed: bool, syntax: Syntax | None = None) -> Grammar:
    from pairofcleats.extract.uses import readers_of

    language = catalog.load(name)
    assert language.syntax is not None
    more = readers_of(language.expressions) if detailed and language.expressions else {}
    return Grammar(name, syntax or language.syntax, more)
