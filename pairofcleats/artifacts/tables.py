"""The rows of a table, whatever its layout. Rows that are not wanted are never decoded."""

import re
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import cache
from types import GenericAlias
from typing import Any, Generic, TypeVar

import msgspec

from pairofcleats import jsontext
from pairofcleats.artifacts.columnar import Columns
from pairofcleats.artifacts.lines import Lines
from pairofcleats.artifacts.scanner import Scanner
from pairofcleats.artifacts.stream import Part, read_whole, text_blocks
from pairofcleats.errors import CorruptIndex, damaged
from pairofcleats.jsontext import Malformed

Row = TypeVar("Row", bound=msgspec.Struct)

_SMALL = 4 << 20


class Selection:
    """Chooses rows by one integer field. A row that lacks the field is always chosen."""

    def __init__(self, field: str, keep: Callable[[int], bool]) -> None:
        self.field = field
        self._keep = keep
        self._key, self._decoder = _key_readers(field)

    def keeps(self, key: int | None) -> bool:
        return key is None or self._keep(key)

    def keeps_row(self, text: bytes, start: int, end: int, vouched: bool) -> bool:
        """With no checksum to vouch for a row, its syntax is checked even if it is skipped."""
        if vouched and text[end - 1] in b"}" and (match := self._key.search(text, start, end)):
            # If only plain values come first, it is no nested key of the same name.
            at = match.start()
            if text.rfind(b"{", start, at) == start and text[at - 1] in b"{, ":
                return self._keep(int(match[1]))
        return self.keeps(jsontext.decode(text[start:end], self._decoder).key)


@cache
def _key_readers(field: str) -> tuple[re.Pattern[bytes], msgspec.json.Decoder[Any]]:
    shape = msgspec.defstruct("Row", [("key", int | None, None)], rename={"key": field})
    return re.compile(rb'"%b": ?(\d{1,18})[,}]' % field.encode()), msgspec.json.Decoder(shape)


class Table(Generic[Row]):
    """One pass over a table, a part at a time. Checksums and counts are judged as each ends."""

    def __init__(
        self, parts: Iterable[Part], shape: type[Row], selection: Selection | None = None
    ) -> None:
        self._parts = parts
        self._shape = shape
        self._decoder = msgspec.json.Decoder(shape)
        self._selection = selection
        self._position: Callable[[], str] = str

    def __iter__(self) -> Iterator[Row]:
        for part in self._parts:
            name = part.path.name.removesuffix(".gz").removesuffix(".zst")
            read = self._jsonl if name.endswith(".jsonl") else self._array
            try:
                count = yield from (self._columnar if ".columnar." in name else read)(part)
            except Malformed as error:
                raise self.fault(str(error)) from None
            if part.records not in (None, count):
                raise damaged(
                    part.path, f"it holds {count} records where {part.records} are listed"
                )

    def fault(self, problem: str) -> CorruptIndex:
        """An error that points at the row read last."""
        return damaged(self._position(), problem)

    def _jsonl(self, part: Part) -> Generator[Row, None, int]:
        lines = Lines(text_blocks(part))
        self._position = lambda: f"{part.path}, line {lines.number}"
        selection, vouched, count = self._selection, bool(part.checksum), 0
        for text, start, end in lines:
            count += 1
            if selection is None or selection.keeps_row(text, start, end, vouched):
                yield jsontext.decode(memoryview(text)[start:end], self._decoder)
        return count

    def _array(self, part: Part) -> Generator[Row, None, int]:
        rows = self._small_array(part)
        if rows is None:
            return (yield from self._scanned_array(part))
        for number, row in enumerate(rows, 1):
            self._position = f"{part.path}, row {number}".__str__
            yield row
        return len(rows)

    def _small_array(self, part: Part) -> list[Row] | None:
        """In one step, where that is safe. A fault is left for the scanner, which can place it."""
        if self._selection or part.path.suffix != ".json" or (part.size or _SMALL) >= _SMALL:
            return None
        decoder: msgspec.json.Decoder[list[Row]] = msgspec.json.Decoder(
            GenericAlias(list, self._shape)
        )
        try:
            return jsontext.decode(read_whole(part), decoder)
        except Malformed:
            return None

    def _scanned_array(self, part: Part) -> Generator[Row, None, int]:
        scanner = Scanner(text_blocks(part))
        selection, vouched, count = self._selection, bool(part.checksum), 0
        self._position = lambda: f"{part.path}, line {scanner.line}, row {count + 1}"
        for text in scanner.items():
            if selection is None or selection.keeps_row(text, 0, len(text), vouched):
                yield jsontext.decode(text, self._decoder)
            count += 1
        scanner.finish()
        return count

    def _columnar(self, part: Part) -> Generator[Row, None, int]:
        self._position = lambda: str(part.path)
        selection = self._selection
        columns = Columns(
            part, set(self._shape.__struct_encode_fields__), selection.field if selection else None
        )
        rows = [
            row for row, key in enumerate(columns.keys) if not selection or selection.keeps(key)
        ]
        for row, text in zip(rows, columns.rows(rows), strict=True):
            self._position = f"{part.path}, row {row + 1}".__str__
            yield jsontext.decode(text, self._decoder)
        return len(columns.keys)
