"""The lines, and the text, that are each chunk's own."""

import textwrap
from collections.abc import Iterator
from itertools import accumulate

from pairofcleats.model import Chunk, Outline

Line = tuple[int, str]


def own_lines(outline: Outline, text: str) -> Iterator[tuple[Chunk, list[Line]]]:
    """Each chunk with its numbered lines: its comments included, its members' lines left out."""
    lines = text.removesuffix("\n").split("\n") if text else []
    for chunk, inner in zip(outline.chunks, _members(outline), strict=True):
        taken = {number for member in inner for number in _lines_of(member)}
        if chunk is not outline.chunks[0]:
            taken.discard(chunk.range.start_line or 0)
        own = [(n, lines[n - 1]) for n in _lines_of(chunk) if n not in taken and n <= len(lines)]
        has_gaps = inner or (outline.unpacked_by and chunk is outline.chunks[0])
        yield chunk, [line for line in own if line[1].strip()] if has_gaps else own


def _lines_of(chunk: Chunk) -> range:
    above = chunk.symbol.comment_lines if chunk.symbol else 0
    return range((chunk.range.start_line or 1) - above, (chunk.range.end_line or 0) + 1)


def own_texts(outline: Outline, text: str) -> Iterator[str]:
    """Each chunk's text without its members, whatever its place and its indentation."""
    units = text.encode("utf-16-le")
    line_starts = [
        0,
        *accumulate(len(line.encode("utf-16-le")) // 2 + 1 for line in text.split("\n")),
    ]

    def between(start: int, end: int) -> str:
        return units[2 * start : 2 * end].decode("utf-16-le", "replace")

    def start_of(chunk: Chunk) -> int:
        line_start = line_starts[_lines_of(chunk).start - 1]
        has_comments = chunk.symbol and chunk.symbol.comment_lines
        indent = chunk.range.start - line_start
        is_indented = indent < 200 and not between(line_start, chunk.range.start).strip()
        return line_start if has_comments or is_indented else chunk.range.start

    for chunk, members in zip(outline.chunks, _members(outline), strict=True):
        pieces, at = [], start_of(chunk)
        for member in members:
            pieces.append(between(at, start_of(member)))
            at = member.range.end
        lines = "\n".join([*pieces, between(at, chunk.range.end)]).split("\n")
        yield textwrap.dedent("\n".join(line.rstrip() for line in lines if line.strip(" \t,;")))


def _members(outline: Outline) -> list[list[Chunk]]:
    """For each chunk, those directly inside it."""
    members: list[list[Chunk]] = [[] for _ in outline.chunks]
    enclosing: list[int] = []
    for index, chunk in enumerate(outline.chunks):
        while enclosing and outline.chunks[enclosing[-1]].range.end <= chunk.range.start:
            enclosing.pop()
        if enclosing:
            members[enclosing[-1]].append(chunk)
        enclosing.append(index)
    return members
