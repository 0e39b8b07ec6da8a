"""The columnar layout: `{length, arrays: {column: [cell]}, tables: {column: [value]}}`."""

from collections.abc import Iterator, Sequence, Set

import msgspec

from pairofcleats import jsontext
from pairofcleats.artifacts.scanner import Scanner
from pairofcleats.artifacts.stream import Part, text_blocks
from pairofcleats.jsontext import Malformed

_INTEGER: msgspec.json.Decoder[int | None] = msgspec.json.Decoder(int | None)


class Columns:
    """Reads the file twice, so that only chosen rows are held: once for `keys`, once for `rows`."""

    def __init__(self, part: Part, wanted: Set[str], key_column: str | None) -> None:
        self._part = part
        self._wanted = wanted
        self._tables: dict[str, list[bytes]] = {}
        lengths: set[int | None] = set()
        key_cells: list[bytes] = []
        has_columns = False
        for section, name, cells in self._sections():
            if section == "length":
                lengths.update(jsontext.decode(cell, _INTEGER) for cell in cells)
            elif section == "tables" and name in wanted:
                self._tables[name] = list(cells)
            elif section == "arrays":
                has_columns = True
                if name == key_column:
                    cells = iter(key_cells := list(cells))
                lengths.add(sum(1 for _ in cells))
        if len(lengths) != 1 or not (has_columns or lengths == {0}):
            raise Malformed("its columns are missing, or differ from its length")
        self.keys: list[int | None] = [
            jsontext.decode(self._value(key_column or "", cell), _INTEGER) for cell in key_cells
        ] or [None] * (lengths.pop() or 0)

    def rows(self, numbers: Sequence[int]) -> list[bytes]:
        """Each of the numbered rows as the text of a JSON object."""
        members: dict[int, list[bytes]] = {number: [] for number in numbers}
        for section, name, cells in self._sections():
            if section == "arrays" and name in self._wanted:
                for number, cell in enumerate(cells):
                    if number in members:
                        members[number].append(
                            b'"%b":%b' % (name.encode(), self._value(name, cell))
                        )
        return [b"{%b}" % b",".join(row) for row in members.values()]

    def _value(self, column: str, cell: bytes) -> bytes:
        table = self._tables.get(column)
        if table is None or (index := jsontext.decode(cell, _INTEGER)) is None:
            return cell
        if not 0 <= index < len(table):
            raise Malformed(f'column "{column}" refers to entry {index}, which its table lacks')
        return table[index]

    def _sections(self) -> Iterator[tuple[str, str, Iterator[bytes]]]:
        scanner = Scanner(text_blocks(self._part))
        for section in scanner.members():
            if section in ("arrays", "tables") and scanner.peek() == b"{":
                for name in scanner.members():
                    cells = scanner.items()
                    yield section, name, cells
                    for _ in cells:
                        pass
            elif section == "length":
                yield section, "", iter([scanner.value()])
            else:
                scanner.value()
        scanner.finish()
