"""JSON as other programs write it in, strict and stable JSON out."""

import codecs
import hashlib
import re
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from pairofcleats.errors import damaged, os_errors, too_new

T = TypeVar("T")
Json = dict[str, Any]

MAX_DOCUMENT_BYTES = 64 << 20

# After an odd number of backslashes: a pair of surrogates, or a lone one, which is captured.
_SURROGATE = (
    rb"\\(?<!\\\\)(?:\\\\)*+u"
    rb"(?i:d[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|(d[89a-f][0-9a-f]{2}))"
)

_STRING = rb'"(?:[^"\\]|\\.)*(?:"|\\?\Z)'
_COMMENT = rb"(?s)(%b)|//[^\r\n]*|/\*.*?(?:\*/|\Z)" % _STRING
_TRAILING_COMMA = rb"(?s)(%b)|,(?=\s*[]}])" % _STRING

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# By which of the first four bytes are not zero.
_UNMARKED: dict[tuple[bool, ...], str] = {
    (True, False, True, False): "utf-16-le",
    (False, True, False, True): "utf-16-be",
}


class Malformed(ValueError):
    """Text that is not the JSON it should be. The message says how, but not where."""


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a leading byte-order mark declares."""
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def to_utf8(data: bytes) -> bytes:
    """Of a document that starts with an ASCII character, which shows UTF-16 even with no mark."""
    encoding = marked_encoding(data) or _UNMARKED.get(tuple(map(bool, data[:4])))
    return data.decode(encoding, "replace").encode() if encoding else data


def without_extensions(text: bytes) -> bytes:
    """Blank out the comments and trailing commas of a settings file. Offsets and lines stay."""
    for pattern in (_COMMENT, _TRAILING_COMMA):
        text = re.sub(pattern, lambda match: match[1] or re.sub(rb".", b" ", match[0]), text)
    return text


def decode(data: bytes | memoryview, decoder: msgspec.json.Decoder[T]) -> T:
    """Decode one value. A lone surrogate escape reads as U+FFFD, so jq accepts what we print."""
    try:
        try:
            return decoder.decode(data)
        except msgspec.DecodeError:
            return decoder.decode(without_lone_surrogates(data))
    except RecursionError:
        raise Malformed("JSON is nested too deeply") from None
    except UnicodeDecodeError:
        raise Malformed("the text is not UTF-8") from None
    except msgspec.DecodeError as error:
        raise Malformed(str(error)) from None


def without_lone_surrogates(data: bytes | memoryview) -> bytearray:
    """Patches one copy, where `re.sub` would hold an object for every match."""
    text = bytearray(data)
    for match in re.finditer(_SURROGATE, data):
        if match[1]:
            text[match.start(1) : match.end(1)] = b"fffd"
    return text


def decode_file(text: bytes, shape: type[T]) -> T:
    """Decode the text of a whole file. A fault is named by its line, for whoever edits it."""

    def line(offset: int) -> str:
        return "line " + str(text.count(b"\n", 0, offset) + 1)

    try:
        return decode(text, msgspec.json.Decoder(shape))
    except Malformed as error:
        problem = re.sub(r"(?<=\()byte (\d+)(?=\)$)", lambda m: line(int(m[1])), str(error))
    if "UTF-8" in problem:
        try:
            text.decode()
        except UnicodeDecodeError as error:
            problem = f"it must be saved as UTF-8, and {line(error.start)} is in another encoding"
    raise Malformed(problem)


def parse_document(data: bytes, shape: type[T], where: object) -> T:
    if len(data) > MAX_DOCUMENT_BYTES:
        raise damaged(where, f"larger than the limit of {MAX_DOCUMENT_BYTES >> 20} MiB")
    try:
        return decode_file(to_utf8(data), shape)
    except Malformed as error:
        raise damaged(where, str(error)) from None


def read_capped(path: Path) -> bytes | None:
    """A small file's bytes, cut just past the document limit, or None if it does not exist."""
    with os_errors("read", path):
        try:
            with path.open("rb") as file:
                size = path.stat().st_size or MAX_DOCUMENT_BYTES  # A pipe has none.
                return file.read(min(size, MAX_DOCUMENT_BYTES) + 1)
        except (FileNotFoundError, NotADirectoryError):
            return None


def read_document(path: Path, shape: type[T]) -> T | None:
    data = read_capped(path)
    return None if data is None else parse_document(data, shape, path)


def require_version(document: Json, supported: int, path: Path) -> None:
    version = document.get("version")
    if isinstance(version, int) and version > supported:
        raise too_new(path, version, supported)


def canonical(value: Any) -> bytes:
    """Sorted keys and no spaces: the form that identities are hashed in."""
    return msgspec.json.encode(value, order="sorted")


def digest(value: Any) -> str:
    return hashlib.sha1(canonical(value), usedforsecurity=False).hexdigest()


def pretty(value: Any) -> bytes:
    return msgspec.json.format(msgspec.json.encode(value), indent=2) + b"\n"
