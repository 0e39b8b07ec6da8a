"""A file that is ready to be stored. The command line and the service's workers both make these."""

import hashlib

import msgspec

from pairofcleats.extract.excerpts import own_texts
from pairofcleats.extract.text import outlined_text
from pairofcleats.model import Chunk, File, Outline

# Of a chunk's text, this much is stored, searched and embedded.
MAX_TEXT = 16_000


class Parsed(msgspec.Struct, frozen=True):
    """`text_hashes` has one for each chunk of the encoded `outline`, or None if it has no text."""

    file: File
    git_mode: str
    outline: bytes
    text_hashes: list[str | None]


# By hash, a chunk's own name and its text.
Texts = dict[str, tuple[str, str]]


def prepare(
    file: File, git_mode: str, outline: Outline, data: bytes | None
) -> tuple[Parsed, Texts]:
    hashes: list[str | None] = []
    texts: Texts = {}
    for chunk, whole in zip(
        outline.chunks, own_texts(outline, outlined_text(outline, data)), strict=True
    ):
        text = storable(whole[:MAX_TEXT])
        hashes.append(hashlib.sha256(text.encode()).hexdigest()[:32] if text else None)
        if digest := hashes[-1]:
            texts[digest] = own_name(chunk) if chunk is not outline.chunks[0] else "", text
    return Parsed(file, git_mode, msgspec.msgpack.encode(outline), hashes), texts


def own_name(chunk: Chunk) -> str:
    parent = chunk.symbol.parent if chunk.symbol else ""
    return storable((chunk.name or "")[len(parent) + bool(parent) :])


def storable(text: str) -> str:
    """Postgres refuses NUL in text."""
    return text.replace("\0", "\ufffd")
