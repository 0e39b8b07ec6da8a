"""Reads the uses of names in a file as `Reference`s, and its variables as `Local`s."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Set
from functools import cache
from itertools import accumulate
from typing import TypeVar

from tree_sitter import Node

from pairofcleats.languages.declarations import Declarations
from pairofcleats.languages.expressions import Call, Expressions, part
from pairofcleats.languages.nodes import parts
from pairofcleats.languages.notes import Binding, Notes, Span, dotted
from pairofcleats.languages.protocol import Reader
from pairofcleats.references import CALLED, ELEMENT, UNKNOWN, Argument, Local, Reference

T = TypeVar("T")

_MAX_STEPS = 24
_MAX_ARGUMENTS = 32
_ANY_ARGUMENTS = (Argument(UNKNOWN, "*"),)


def readers_of(expressions: Expressions) -> dict[str, Reader]:
    """Those that note what `Uses` needs. A key may repeat a kind of another."""
    named = " ".join([expressions.names, expressions.types, *expressions.members])
    holders = frozenset(f"{named} {expressions.not_read}".split())
    labelled = _by_kind(expressions.arguments)

    def read(node: Node, parent: Node, notes: Notes) -> None:
        kind = parent.type
        if kind in labelled and node != part(parent, labelled[kind][1]):
            return
        if kind not in holders:
            notes.reads.append(node)

    return {
        **expressions.locals,
        f" {' '.join(sorted(set(named.split())))} ": read,
        f"{' '.join(expressions.calls)} ": lambda node, _, notes: notes.invocations.append(node),
        f" {expressions.scopes}": lambda node, _, notes: notes.scopes.append(node.byte_range),
    }


def _by_kind(table: Mapping[str, T]) -> dict[str, T]:
    return {kind: value for kinds, value in table.items() for kind in kinds.split()}


class _Tables:
    def __init__(self, expressions: Expressions) -> None:
        self.names = frozenset(f"{expressions.names} {expressions.types}".split())
        self.spreads = frozenset(expressions.spreads.split())
        self.members = _by_kind(expressions.members)
        self.calls = _by_kind(expressions.calls)
        self.passes = _by_kind(expressions.passes)
        self.typed = _by_kind(expressions.typed)
        self.elements = _by_kind(expressions.elements)
        self.arguments = _by_kind(expressions.arguments)
        self.evident = _by_kind(expressions.evident)
        self.unparsed = expressions.unparsed
        self.literals = _by_kind({kinds: type for type, kinds in expressions.literals.items()})


_tables = cache(_Tables)


class Uses:
    def __init__(self, notes: Notes, expressions: Expressions, declarations: Declarations) -> None:
        self._notes = notes
        self._tables = _tables(expressions)
        self._declarations = declarations
        self._line_ends = list(accumulate(len(line) + 1 for line in notes.text.split(b"\n")))
        calls = ((node, self._tables.calls[node.type]) for node in notes.invocations)
        self._calls = [(n, c, callee) for n, c in calls if (callee := part(n, c.callee))]

    def references(self) -> Iterator[Reference]:
        for node, call, callee in self._calls:
            listed = parts(part(node, call.arguments))[:_MAX_ARGUMENTS]
            route = self._callee(node, call, 0) if call.receiver is not None else self.route(callee)
            yield self._reference(route, callee.end_byte, tuple(map(self._argument, listed)))
        for node in self._notes.reads if self._tables.unparsed else ():
            if self._tables.unparsed and (found := self._tables.unparsed(node)):
                yield self._reference(found, node.end_byte, _ANY_ARGUMENTS)

    def _reference(self, route: str, end: int, arguments: tuple[Argument, ...] = ()) -> Reference:
        return Reference(route, bisect_right(self._line_ends, end) + 1, end - 1, arguments)

    def reads(self, defined: Set[int]) -> Iterator[Reference]:
        """The uses that are no calls. `defined` are the offsets of the definitions' names."""
        notes = self._notes
        skipped = {callee.end_byte for _, _, callee in self._calls}
        skipped.update(each.name.end_byte for each in notes.bindings if not each.called)
        for node in notes.reads:
            start, end = node.byte_range
            if end not in skipped and start not in defined:
                yield self._reference(self.route(node), end)

    def locals(self) -> Iterator[tuple[int, Local]]:
        """Each with the offset of its name. One that is in no scope is the file's."""
        scopes = _Scopes(self._notes.scopes, len(self._notes.text))
        for each in self._notes.bindings:
            offset = each.name.start_byte
            start, end = scopes.around(offset)
            value = self.route(each.value) + f".{ELEMENT}" * each.is_element + each.steps
            type = self._declarations.type(each.type or self._stated(each))
            name = each.called or self._notes.source(each.name)
            bound_at = (each.value or each.name).end_byte
            yield offset, Local(name, max(start, each.visible_from), end, type, value, bound_at)

    def _stated(self, binding: Binding) -> Node | None:
        """The type that a variable's value states, which unlike a route has its arguments."""
        value, typed = binding.value, self._tables.typed
        if value is None or binding.is_element or binding.steps or value.type not in typed:
            return None
        return part(value, typed[value.type])

    def route(self, node: Node | None, depth: int = 0) -> str:
        if node is None or depth > _MAX_STEPS:
            return UNKNOWN
        tables, kind = self._tables, node.type
        if kind in tables.names:
            return dotted(self._notes.source(node))
        if kind in tables.members:
            owner, name = tables.members[kind]
            step = dotted(self._notes.source(part(node, name)))
            return f"{self.route(part(node, owner), depth + 1)}.{step}"
        if kind in tables.calls:
            return f"{self._callee(node, tables.calls[kind], depth + 1)}.{CALLED}"
        if kind in tables.evident and (evident := tables.evident[kind](node)):
            return f"{evident}.{CALLED}"
        if kind in tables.literals:
            return f"{tables.literals[kind]}.{CALLED}"
        if kind in tables.passes:
            return self.route(part(node, tables.passes[kind]), depth + 1)
        if kind in tables.elements:
            return f"{self.route(part(node, tables.elements[kind]), depth + 1)}.{ELEMENT}"
        if kind in tables.typed and (
            type := self._declarations.type(part(node, tables.typed[kind]))
        ):
            return f"{type.name}.{CALLED}" if type.name[0].isalpha() else UNKNOWN
        return UNKNOWN

    def _callee(self, node: Node, call: Call, depth: int) -> str:
        name, receiver = part(node, call.callee), part(node, call.receiver)
        if receiver is None:
            return self.route(name, depth)
        return f"{self.route(receiver, depth + 1)}.{dotted(self._notes.source(name)) or 'call'}"

    def _argument(self, node: Node) -> Argument:
        if (kind := node.type) in self._tables.spreads:
            return Argument(UNKNOWN, "*")
        if kind not in self._tables.arguments:
            return Argument(self.route(node))
        label, value = [part(node, each) for each in self._tables.arguments[kind]]
        if value and value.type in self._tables.spreads:
            return Argument(UNKNOWN, "*")
        return Argument(self.route(value), self._notes.word(label) if label != value else "")


class _Scopes:
    def __init__(self, spans: list[Span], size: int) -> None:
        self._starts, self._innermost = [0], [(0, size)]
        open_ones = [(0, size)]
        for span in (*sorted(spans, key=lambda span: (span[0], -span[1])), (size, size)):
            while len(open_ones) > 1 and open_ones[-1][1] <= span[0]:
                self._starts.append(open_ones.pop()[1])
                self._innermost.append(open_ones[-1])
            open_ones.append(span)
            self._starts.append(span[0])
            self._innermost.append(span)

    def around(self, offset: int) -> Span:
        return self._innermost[bisect_right(self._starts, offset) - 1]
