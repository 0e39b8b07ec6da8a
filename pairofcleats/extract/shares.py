"""Deals a file's tokens out to its definitions: each gets its own, without its members'."""

import re
from bisect import bisect_left
from itertools import accumulate

from msgspec import Struct

from pairofcleats.extract.spans import within
from pairofcleats.extract.walk import Tokens
from pairofcleats.languages.notes import Definition, Span
from pairofcleats.languages.tokens import CLOSE, LABEL, LITERAL, MEMBER, NAME, OPEN

_ANY_OPENING = OPEN + b"\x10" * 8
_EMPTY_NODE = re.compile(rb"%b.{8} ((?:%b )*)%b " % (OPEN, MEMBER, CLOSE))
_LEADING_MARKS = re.compile(rb"(?:%b.{8} |%b )*" % (OPEN, CLOSE))
# A label that only members follow, up to the next label or the end of its block.
_IDLE_LABEL = re.compile(
    rb"%b[^ ]* (?=(?:%b )*(?:%b|%b|[^ %b]+ %b))" % (LABEL, MEMBER, LABEL, CLOSE, OPEN, CLOSE)
)


class Share(Struct, frozen=True):
    """`anchors` says for each member where it stands in the body."""

    keywords: list[bytes]
    decorators: bytes
    head: bytes
    body: bytes
    anchors: list[int]


class Dealer:
    """Leaves are counted by their number, and all tokens by their place in the list."""

    def __init__(self, tokens: Tokens, decorators: list[Span], keywords: frozenset[bytes]) -> None:
        self._items, self._starts, self._places = tokens.items, tokens.starts, tokens.places
        self._decorators = decorators
        self._keywords = keywords

    def share(self, definition: Definition) -> Share:
        first, stop = self._leaves(definition.start, definition.end)
        split = bisect_left(self._starts, definition.body_start, first, stop)
        if not definition.members:
            return Share(*self._head(definition, first, split, []), *self._body(split, stop, []))
        members = [self._leaves(each.start, each.end) for each in definition.members]
        in_head = [leaves for leaves in members if leaves[0] < split]
        keywords, decorators, head = self._head(definition, first, split, in_head)
        body, anchors = self._body(split, stop, members[len(in_head) :])
        return Share(keywords, decorators, head, body, [0] * len(in_head) + anchors)

    def _leaves(self, start: int, end: int) -> Span:
        first = bisect_left(self._starts, start)
        return first, bisect_left(self._starts, end, first)

    def _spelled(self, start: int, stop: int) -> bytes:
        """From a place up to a leaf. A rule may have spelled the last leaf with a closing mark."""
        return b" ".join(self._items[start : self._places[stop - 1] + 1]).removesuffix(b" " + CLOSE)

    def _head(
        self, definition: Definition, first: int, stop: int, members: list[Span]
    ) -> tuple[list[bytes], bytes, bytes]:
        if first == stop:
            return [], b"", b""
        items, places = self._items, self._places
        for span in definition.name_spans:
            self._hide_name(*self._leaves(*span))
        named_at = bisect_left(self._starts, definition.name_start, first, stop)
        decorators, keywords = [], []
        for span in within(self._decorators, definition.start, definition.name_start):
            if (leaves := self._leaves(*span))[0] < leaves[1]:
                decorators.append(leaves)
        cuts = members + decorators
        for at in range(first, named_at):
            is_keyword = items[places[at]].partition(b"(")[0] in self._keywords
            if is_keyword and not any(start <= at < end for start, end in cuts):
                keywords.append(at)
        if not (cuts or keywords):
            return [], b"", self._spelled(places[first], stop)
        cuts = sorted(cuts + [(at, at + 1) for at in keywords])
        head = self._without(places[first], self._past_closes(stop), cuts).replace(
            MEMBER + b" ", b""
        )
        leading = _LEADING_MARKS.match(head)
        return (
            [items[places[at]] for at in keywords],
            b"\0".join([self._spelled(places[first], stop) for first, stop in decorators]),
            head[leading.end() if leading else 0 :].rstrip(CLOSE + b" "),
        )

    def _hide_name(self, first: int, stop: int) -> None:
        """A name leaves out its type arguments, so those stay."""
        for place in self._places[first:stop]:
            token = self._items[place]
            if token == b"<":
                return
            self._items[place] = NAME + LITERAL if token.startswith(LITERAL) else NAME

    def _body(self, first: int, stop: int, members: list[Span]) -> tuple[bytes, list[int]]:
        if first == stop:
            return b"", [0] * len(members)
        items, start = self._items, self._places[first]
        while start and items[start - 1].startswith(OPEN):
            start -= 1
        if not members:
            body = self._spelled(start, stop)
            if LABEL not in body:
                return body, []
        body = self._without(start, self._past_closes(stop), members)
        if LABEL in body:
            body = _without_empty_nodes(_IDLE_LABEL.sub(b"", body))
        pieces = body.split(MEMBER + b" ")
        anchors = [*accumulate(map(len, pieces)), *[0] * len(members)][: len(members)]
        return b"".join(pieces).rstrip(CLOSE + b" "), anchors

    def _past_closes(self, stop: int) -> int:
        items, end = self._items, self._places[stop - 1] + 1
        while end < len(items) and items[end] is CLOSE:
            end += 1
        return end

    def _without(self, start: int, end: int, cuts: list[Span]) -> bytes:
        """The tokens between two places, with a `MEMBER` for each run of leaves that is cut."""
        items, places = self._items, self._places
        kept: list[bytes] = []
        for first, stop in cuts:
            if first == stop or places[first] < start:
                kept.append(MEMBER)
                continue
            kept += items[start : places[first]]
            start = places[stop - 1] + 1
            cut = items[places[first] : start]
            # The cut closes nodes that opened before it, and opens others. Marks even that out.
            unclosed = len(cut) - (stop - first) - 2 * cut.count(CLOSE)
            while unclosed > 0 and start < end and items[start] is CLOSE:
                start, unclosed = start + 1, unclosed - 1
            kept += [CLOSE] * -unclosed + [MEMBER] + [_ANY_OPENING] * unclosed
        return _without_empty_nodes(b" ".join([*kept, *items[start:end], b""]))


def _without_empty_nodes(text: bytes) -> bytes:
    count = 1
    while count:
        text, count = _EMPTY_NODE.subn(lambda node: node[1], text)
    return text
