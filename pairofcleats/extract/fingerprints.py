"""The hashes by which chunks and files are recognised."""

from collections.abc import Sequence
from zlib import crc32

from xxhash import xxh3_64_hexdigest, xxh64_hexdigest

from pairofcleats import sketch

_SKETCHED_LINES = 2000
_LETTERS = bytes(b for b in range(256) if b > 127 or chr(b).isalpha() or b in b"_$")
_WORDS_ONLY = bytes(b if b in _LETTERS or chr(b).isdigit() else 32 for b in range(256))


def fingerprint(text: bytes) -> str:
    return xxh3_64_hexdigest(text) if text else ""


def shape_of(tokens: bytes) -> str:
    """A hash in which no name has a part."""
    return fingerprint(tokens.translate(None, _LETTERS))


def words_in(text: bytes) -> list[bytes]:
    return text.translate(_WORDS_ONLY).split()


def span_hash(text: bytes) -> str:
    """As the Node tool computes it."""
    return "xxh64:" + xxh64_hexdigest(b"span\0" + text)


def sketch_words(words: Sequence[bytes]) -> bytes:
    """A sketch of the pairs of neighbouring words."""
    return sketch.pack(map(crc32, words[1:], map(crc32, words)))


def sketch_lines(text: bytes) -> bytes:
    """A sketch of a file's lines, less those that are little more than a bracket."""
    lines = map(bytes.strip, text.split(b"\n", _SKETCHED_LINES)[:_SKETCHED_LINES])
    return sketch.pack([crc32(line) for line in lines if len(line) > 3], sketch.SMALL)
