"""The few lines that are shown of a hit, and their numbers in its file."""

import textwrap
from bisect import bisect_right
from collections.abc import Collection
from itertools import chain

import msgspec
import sqlalchemy as sa

from pairofcleats.build.shards import row_id
from pairofcleats.extract.excerpts import own_lines
from pairofcleats.extract.text import outlined_text
from pairofcleats.model import Outline
from pairofcleats.sync.database import batches
from pairofcleats.sync.originals import Originals, StoredFile
from pairofcleats.sync.parsed import storable
from pairofcleats.sync.relevance import Candidate, stems
from pairofcleats.sync.schema import files, valid_at

_LINES = 4
_WIDTH = 160


class Snippets:
    """A stored text lacks its blank lines and its members', so only its file can number it."""

    def __init__(
        self,
        connection: sa.Connection,
        repo: int,
        version: int,
        shown: Collection[Candidate],
        originals: Originals,
    ) -> None:
        self._lines: dict[str, list[str]] = {}
        self._own: dict[tuple[str, str, int | None], list[int]] = {}
        # A file with a `last_good` does not parse, and its chunks are those of an older text.
        query = sa.select(files.c.outline, *(files.c[name] for name in StoredFile._fields)).where(
            valid_at(files, repo, version), files.c.last_good.is_(None)
        )
        outlines = {
            StoredFile(*file): encoded
            for some in batches({chunk.path for chunk in shown})
            for encoded, *file in connection.execute(
                query.where(files.c.file_key.in_(map(row_id, some)), files.c.path.in_(some))
            )
        }
        found = originals(list(outlines))
        for file, encoded in outlines.items():
            outline = msgspec.msgpack.decode(encoded, type=Outline)
            spans = [(each.start_line, each.end_line) for each in shown if each.path == file.path]
            self._add(file.path, _only_within(outline, spans), found.get(file.path))

    def of(self, chunk: Candidate, text: str, wanted: set[str]) -> tuple[str, tuple[int, ...]]:
        """The lines in a row with the most of the `wanted` stems. No number is a guess."""
        lines = text.split("\n")
        found = [wanted & stems(line) for line in lines]
        starts = range(max(1, len(lines) - _LINES + 1))
        start = max(starts, key=lambda at: len(set().union(*found[at : at + _LINES])))
        shown = "\n".join(line[:_WIDTH] for line in lines[start : start + _LINES])
        return textwrap.dedent(shown), tuple(self._numbers(chunk, lines)[start : start + _LINES])

    def _add(self, path: str, outline: Outline, data: bytes | None) -> None:
        if data is None:
            text = "?\n" * max((each.range.end_line or 0 for each in outline.chunks), default=0)
        else:
            text = storable(outlined_text(outline, data))
            self._lines[path] = text.split("\n")
        for chunk, own in own_lines(outline, text):
            numbers = [number for number, line in own if line.strip(" \t\r,;")]
            self._own[path, storable(chunk.name or ""), chunk.range.start_line] = numbers

    def _numbers(self, chunk: Candidate, lines: list[str]) -> list[int]:
        own = self._own.get((chunk.path, chunk.name, chunk.start_line), [])
        if chunk.path in self._lines:
            return _aligned(lines, self._lines[chunk.path], own, chunk)
        has_no_gap = len(own) == len(lines) and own[-1] - own[0] == len(own) - 1
        return own if has_no_gap else []


def _only_within(outline: Outline, spans: list[tuple[int, int]]) -> Outline:
    inside = (
        chunk
        for chunk in outline.chunks[1:]
        if any(start <= (chunk.range.start_line or 0) <= end for start, end in spans)
    )
    return msgspec.structs.replace(outline, chunks=[*outline.chunks[:1], *inside])


def _aligned(lines: list[str], file: list[str], own: list[int], chunk: Candidate) -> list[int]:
    """Each line is the next of the chunk's `own`, or else a part of a line that a member shares."""
    numbers: list[int] = []
    for line in map(str.strip, lines):
        last = numbers[-1] if numbers else 0
        at = bisect_right(own, last)
        shared = range(last or chunk.start_line, min(chunk.end_line, len(file)) + 1)
        number = next((n for n in chain(own[at : at + 1], shared) if line in file[n - 1]), None)
        if number is None:
            return []
        numbers.append(number)
    return numbers
