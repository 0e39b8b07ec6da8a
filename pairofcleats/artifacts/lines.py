"""Cuts a stream of blocks into lines without copying them."""

import re
from collections.abc import Iterator

from pairofcleats.artifacts.scanner import MAX_ROW_BYTES, ROW_TOO_LARGE
from pairofcleats.jsontext import Malformed

_NOT_SPACE = re.compile(rb"\S|\Z")
_LINE_ENDS = (b"\n", b"\r", b"\r\n")


class Lines:
    """Iterates `(text, start, end)` for each line that is not blank. `number` counts lines."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self.number = 1

    def __iter__(self) -> Iterator[tuple[bytes, int, int]]:
        pending = bytearray()
        for block in self._blocks:
            first = block.find(b"\n") + 1
            pending += memoryview(block)[: first or None]
            if len(pending) > MAX_ROW_BYTES and pending[MAX_ROW_BYTES:] not in _LINE_ENDS:
                raise Malformed(ROW_TOO_LARGE)
            if first:
                last = block.rfind(b"\n") + 1
                yield from self._split(bytes(pending), 0, len(pending))
                yield from self._split(block, first, last)
                pending[:] = block[last:]
        yield from self._split(bytes(pending) + b"\n", 0, len(pending) + 1)

    def _split(self, text: bytes, start: int, stop: int) -> Iterator[tuple[bytes, int, int]]:
        while start < stop:
            if text[start] in b" \t\r\n\v\f" and (visible := _NOT_SPACE.search(text, start, stop)):
                self.number += text.count(b"\n", start, visible.start())
                start = visible.start()
                continue
            end = text.index(b"\n", start)
            yield text, start, end
            self.number += 1
            start = end + 1
