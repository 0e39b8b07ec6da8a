"""The lines of a file that are each chunk's own."""

from collections.abc import Iterator

from pairofcleats.model import Chunk, Outline

Line = tuple[int, str]


def own_lines(outline: Outline, text: str) -> Iterator[tuple[Chunk, list[Line]]]:
    """Each chunk with its numbered lines: its comments included, its members' lines left out."""
    lines = text.removesuffix("\n").split("\n") if text else []
    spans = [_lines_of(chunk) for chunk in outline.chunks]
    members: list[list[range]] = [[] for _ in spans]
    open_chunks: list[int] = []
    for index, chunk in enumerate(outline.chunks):
        while open_chunks and outline.chunks[open_chunks[-1]].range.end <= chunk.range.start:
            open_chunks.pop()
        if open_chunks:
            members[open_chunks[-1]].append(spans[index])
        open_chunks.append(index)
    for chunk, span, inner in zip(outline.chunks, spans, members, strict=True):
        taken = {number for member in inner for number in member}
        if chunk is not outline.chunks[0]:
            taken.discard(chunk.range.start_line or 0)
        own = [(n, lines[n - 1]) for n in span if n not in taken and n <= len(lines)]
        yield chunk, [line for line in own if line[1].strip()] if inner else own


def _lines_of(chunk: Chunk) -> range:
    above = chunk.symbol.comment_lines if chunk.symbol else 0
    return range((chunk.range.start_line or 1) - above, (chunk.range.end_line or 0) + 1)
