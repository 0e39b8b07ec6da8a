"""The `#if` groups of a text, for the languages whose grammars take them only in some places."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from pairofcleats.languages.mending import Draft
from pairofcleats.languages.notes import Span

_NEAR = 400
_MAX_DEPTH = 20


class Group(NamedTuple):
    """`lines` run from `#if` to `#endif`. The rest is code, stripped of white space and of them."""

    lines: list[Span]
    before: bytes
    branches: list[bytes]
    after: bytes


def groups(draft: Draft) -> Iterator[Group]:
    """Inner ones come first. Those that nest too deep are left out."""
    directives = list(draft.find(rb"^[ \t]*+#[ \t]*+(if|el|endif|)(?:\\\n|.)*+"))
    code = bytearray(draft.code)
    for each in directives:
        code[each.start() : each.end()] = b" " * len(each[0])
    opened: list[list[Span]] = []
    for each in directives:
        if each[1] == b"if":
            opened.append([])
        if each[1] and opened:
            opened[-1].append((each.start(), each.start() + len(each[0].rstrip())))
        if each[1] == b"endif" and opened and (lines := opened.pop()) and len(opened) < _MAX_DEPTH:
            start, end = lines[0][0], lines[-1][1]
            yield Group(
                lines,
                bytes(code[max(0, start - _NEAR) : start].strip()),
                [bytes(code[a[1] : b[0]].strip()) for a, b in pairwise(lines)],
                bytes(code[end : end + _NEAR].strip()),
            )


def is_balanced(code: bytes) -> bool:
    return code.count(b"{") == code.count(b"}") and code.count(b"(") == code.count(b")")


def keep_first_branch(draft: Draft, group: Group) -> None:
    draft.blank(*group.lines[0])
    draft.blank(group.lines[1][0], group.lines[-1][1])


def one_branch(draft: Draft) -> None:
    """For branches that cannot be read in turn, since each is a part of the same statement."""
    for group in groups(draft):
        first, others = group.branches[0], group.branches[1:]
        is_whole = is_balanced(first) and first.endswith((b";", b"}", b",", b"]"))
        is_rest = group.before.endswith((b"=", b"=>", b"return")) or first.startswith(b"=>")
        if first and any(others) and (is_rest or not is_whole):
            keep_first_branch(draft, group)
