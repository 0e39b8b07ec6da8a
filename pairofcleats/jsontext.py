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

_ESCAPE = rb"(?is)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}|(\\ud[89a-f][0-9a-f]{2})|\\."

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


class Malformed(ValueError):
    """Text that is not the JSON it should be. The message says how, but not where."""


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a leading byte-order mark declares."""
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def to_utf8(data: bytes) -> bytes:
    encoding = marked_encoding(data)
    return data.decode(encoding, "replace").encode() if encoding else data


def without_extensions(text: bytes) -> bytes:
    """Blank out the comments and trailing commas that settings files have. Offsets stay true."""
    for pattern in (_COMMENT, _TRAILING_COMMA):
        text = re.sub(pattern, lambda match: match[1] or b" " * len(match[0]), text)
    return text


def decode(data: bytes, decoder: msgspec.json.Decoder[T]) -> T:
    """Decode one value. A lone surrogate escape reads as U+FFFD, so jq accepts what we print."""
    try:
        try:
            return decoder.decode(data)
        except msgspec.DecodeError:
            return decoder.decode(re.sub(_ESCAPE, lambda m: rb"\ufffd" if m[1] else m[0], data))
    except RecursionError:
        raise Malformed("JSON is nested too deeply") from None
    except UnicodeDecodeError:
        raise Malformed("the text is not UTF-8") from None
    except msgspec.DecodeError as error:
        raise Malformed(str(error)) from None


def parse_document(data: bytes, shape: type[T], where: object) -> T:
    if len(data) > MAX_DOCUMENT_BYTES:
        raise damaged(where, f"larger than the limit of {MAX_DOCUMENT_BYTES >> 20} MiB")
    try:
        return decode(to_utf8(data), msgspec.json.Decoder(shape))
    except Malformed as error:
        raise damaged(where, str(error)) from None


def read_capped(path: Path) -> bytes | None:
    """A small file's bytes, cut just past the document limit, or None if it does not exist."""
    with os_errors("read", path):
        try:
            with path.open("rb") as file:
                return file.read(min(path.stat().st_size, MAX_DOCUMENT_BYTES) + 1)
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
