"""From bytes in any encoding to clean text: UTF-8, LF line ends, no byte-order mark."""

import re
from contextlib import suppress

from pairofcleats.jsontext import marked_encoding
from pairofcleats.languages import catalog
from pairofcleats.model import Outline, Range

_CODING_LINE = re.compile(rb"(?:[^\n]*\n)?[ \t]*#[^\n]*?coding[:=][ \t]*([-\w.]+)")
_LFS_POINTER = b"version https://git-lfs.github.com/spec/"
_SNIFF_BYTES = 8000
# What `surrogateescape` makes of a byte that is not UTF-8, and that byte in Windows-1252.
_STRAYS = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
# In Windows-1252, a letter before these signs is UTF-8 by chance, as in `Fuß“` or `CAFÉ®`.
_SIGNS = rb"[\x85\x91-\x94\x96\x97\x99\xa0\xab\xae\xb2\xb3\xbb]"
_BY_CHANCE = rb"(?:(?<=[A-Z])[\xc4-\xde]|[\xd7\xdf]|[\xe0-\xef]%b)%b" % (_SIGNS, _SIGNS)


def clean_text(data: bytes, *, is_source: bool) -> bytes | None:
    """None for content that is not text. `is_source` says that the file's name promises text."""
    if data.startswith(_LFS_POINTER):
        return None
    encoding = marked_encoding(data)
    if encoding is None and b"\0" in data[:_SNIFF_BYTES]:
        encoding = _encoding_despite_nul(data) if is_source else None
        if encoding is None:
            return None
    if encoding == "utf-8-sig":
        data = _with_strays(data, encoding).encode()
    elif encoding:
        data = data.decode(encoding, "replace").encode()
    elif not data.isascii():
        data = _guess(data).encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n") if b"\n" in data else data.replace(b"\r", b"\n")
    return data


def outlined_text(outline: Outline, data: bytes | None) -> str:
    """The text that the outline's ranges count in. Empty if it has no chunks."""
    text = clean_text(data or b"", is_source=True) if outline.chunks else None
    if text and outline.unpacked_by and (divide := catalog.load(outline.unpacked_by).divide):
        text = divide(text).unpacked
    return (text or b"").decode(errors="replace")


def _encoding_despite_nul(data: bytes) -> str | None:
    """UTF-16 without its mark, or UTF-8 with a stray NUL in a string."""
    start = data[:_SNIFF_BYTES]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8" if even + odd <= len(start) / 20 else None


def _guess(data: bytes) -> str:
    declared = _CODING_LINE.match(data, 0, 500)
    for encoding in (declared[1].decode(), "utf-8") if declared else ("utf-8",):
        with suppress(LookupError, ValueError):
            return data.decode(encoding)
    if _is_mostly_utf8(data):
        return _with_strays(data, "utf-8")
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether it has as many characters beyond ASCII that are UTF-8 as bytes that are not."""
    valid = data.decode(errors="ignore")
    strays = len(data) - len(valid.encode())
    wide = len(valid) - len(valid.encode("ascii", "ignore"))
    return wide >= strays and wide - len(re.findall(_BY_CHANCE, data)) >= strays


def _with_strays(data: bytes, encoding: str) -> str:
    """UTF-8, in which each byte that does not belong is a character of its own."""
    text = data.decode(encoding, "surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda stray: _STRAYS[ord(stray[0])], text)


class Positions:
    """Turns byte offsets into ranges. Starts must be asked for in ascending order."""

    def __init__(self, text: bytes) -> None:
        self._text = text
        self._ascii = text.isascii()
        self._byte = self._unit = 0
        self._line = 1

    def range(self, start: int, end: int) -> Range:
        self._line += self._text.count(b"\n", self._byte, start)
        self._unit += self._units(self._byte, start)
        self._byte = start
        end_line = self._line + self._text.count(b"\n", start, max(start, end - 1))
        return Range(self._unit, self._unit + self._units(start, end), self._line, end_line)

    def _units(self, start: int, end: int) -> int:
        if self._ascii:
            return end - start
        return len(self._text[start:end].decode(errors="replace").encode("utf-16-le")) // 2
