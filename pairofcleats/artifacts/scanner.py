"""Cuts a JSON document of any size into its values without decoding them.

Streaming parsers such as ijson build every value, wanted or not, cannot cap the size of one,
and reject or alter lone surrogate escapes. Values are checked later, by whoever decodes them.
"""

import re
from collections.abc import Iterator

import msgspec

from pairofcleats import jsontext
from pairofcleats.jsontext import Malformed

MAX_ROW_BYTES = 32 << 20
ROW_TOO_LARGE = f"a row is larger than the limit of {MAX_ROW_BYTES >> 20} MiB"

_SPACE = re.compile(rb"\s*")
_SCALAR = re.compile(rb"[^\s,:\]}]*")
# Repeats are capped because the regex engine holds memory for each one.
_STRING_TEXT = re.compile(rb'[^"\\]*(?:\\.[^"\\]*){0,1000}', re.DOTALL)
_FLAT_TEXT = re.compile(rb'[^][{}"]*(?:"[^"\\]*"[^][{}"]*){0,1000}')
_KEY = msgspec.json.Decoder(str)


class Scanner:
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self._buffer = bytearray()
        self._at = 0
        self._lines_dropped = 0

    @property
    def line(self) -> int:
        return self._lines_dropped + self._buffer.count(b"\n", 0, self._at) + 1

    def peek(self) -> bytes:
        """The next byte that is not white space, or nothing at the end."""
        while True:
            self._at = self._skip(_SPACE, self._at)
            if self._at < len(self._buffer):
                return bytes(self._buffer[self._at : self._at + 1])
            self._drop_consumed()
            if not self._fill():
                return b""

    def items(self) -> Iterator[bytes]:
        """The text of each value of the array that comes next."""
        for _ in self._entries(b"[", b"]"):
            yield self.value()

    def members(self) -> Iterator[str]:
        """The keys of the object that comes next. The caller consumes each key's value."""
        for _ in self._entries(b"{", b"}"):
            key = jsontext.decode(self.value(), _KEY)
            self._expect(b":")
            yield key

    def value(self) -> bytes:
        first = self.peek()
        if self._at > 1 << 20:
            self._drop_consumed()
        if first == b'"':
            end = self._string_end(self._at + 1)
        elif first in (b"[", b"{"):
            end = self._container_end()
        else:
            end = self._scalar_end()
        if end - self._at > MAX_ROW_BYTES:
            raise Malformed(ROW_TOO_LARGE)
        text = bytes(self._buffer[self._at : end])
        self._at = end
        return text

    def finish(self) -> None:
        if self.peek():
            raise Malformed("there is text after the end of the JSON")

    def _entries(self, opening: bytes, closing: bytes) -> Iterator[None]:
        self._expect(opening)
        if self.peek() != closing:
            yield
            while self.peek() == b",":
                self._at += 1
                yield
        self._expect(closing)

    def _expect(self, token: bytes) -> None:
        found = self.peek()
        if found != token:
            what = repr(found)[1:] if found else "the end of the file"
            raise Malformed(f"expected '{token.decode()}' but found {what}")
        self._at += 1

    def _scalar_end(self) -> int:
        end = self._skip(_SCALAR, self._at)
        while end == len(self._buffer):
            self._extend_value()
            end = self._skip(_SCALAR, end)
        if end == self._at:
            raise Malformed("a value is missing")
        return end

    def _string_end(self, at: int) -> int:
        while True:
            at = self._skip(_STRING_TEXT, at)
            if self._buffer[at : at + 1] == b'"':
                return at + 1
            if at + 1 >= len(self._buffer):
                self._extend_value()

    def _container_end(self) -> int:
        buffer, at, depth = self._buffer, self._at, 0
        while True:
            if at == len(buffer):
                self._extend_value()
            elif buffer[at] in b"[{":
                depth, at = depth + 1, at + 1
            elif buffer[at] in b"]}":
                depth, at = depth - 1, at + 1
                if not depth:
                    return at
            elif buffer[at] in b'"':
                at = self._string_end(at + 1)
            if depth > 10_000:
                raise Malformed("JSON is nested too deeply")
            at = self._skip(_FLAT_TEXT, at)

    def _skip(self, pattern: re.Pattern[bytes], at: int) -> int:
        match = pattern.match(self._buffer, at)
        return match.end() if match else at

    def _extend_value(self) -> None:
        if len(self._buffer) - self._at > MAX_ROW_BYTES:
            raise Malformed(ROW_TOO_LARGE)
        if not self._fill():
            raise Malformed("truncated: the file ends inside the JSON")

    def _fill(self) -> bool:
        block = next(self._blocks, None)
        self._buffer += block or b""
        return block is not None

    def _drop_consumed(self) -> None:
        self._lines_dropped = self.line - 1
        del self._buffer[: self._at]
        self._at = 0
