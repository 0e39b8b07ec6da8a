"""The bytes of one artifact, decompressed and verified as they stream by."""

import codecs
import hashlib
import itertools
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, Protocol

import xxhash
from msgspec import Struct

from pairofcleats import jsontext
from pairofcleats.errors import damaged, os_errors

_BLOCK_BYTES = 256 << 10

_HASHES: dict[str, Callable[[], Any]] = {
    "xxh64": xxhash.xxh64,
    "sha1": hashlib.sha1,
    "sha256": hashlib.sha256,
}


class Part(Struct, frozen=True):
    """One file of a table, with whatever the index promises about it."""

    path: Path
    size: int | None = None
    checksum: str | None = None
    records: int | None = None


class _Frame(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, /) -> bytes: ...


def checksum_of(blocks: Iterable[bytes]) -> str:
    state = xxhash.xxh64()
    for block in blocks:
        state.update(block)
    return f"xxh64:{state.hexdigest()}"


def require_file(part: Part) -> None:
    if not part.path.is_file():
        raise damaged(part.path, "the file is missing")


def stored_blocks(part: Part) -> Iterator[bytes]:
    """The file as stored. The checksum is judged after the last block, so read to the end."""
    algorithm, _, expected = (part.checksum or "").lower().partition(":")
    if algorithm and algorithm not in _HASHES:
        raise damaged(part.path, f'its checksum "{part.checksum}" is of an unknown kind')
    state = _HASHES[algorithm]() if algorithm else None
    with os_errors("read", part.path):
        require_file(part)
        size = part.path.stat().st_size
        if part.size not in (None, size):
            problem = f"truncated or altered: {size} bytes where the manifest lists {part.size}"
            raise damaged(part.path, problem)
        with part.path.open("rb", buffering=0) as file:
            while block := file.read(_BLOCK_BYTES):
                if state:
                    state.update(block)
                yield block
    if state and state.hexdigest() != expected:
        found = f"{algorithm}:{state.hexdigest()}"
        raise damaged(part.path, f"altered: its checksum is {found}, not {part.checksum}")


def text_blocks(part: Part) -> Iterator[bytes]:
    """The file's text as UTF-8 with no byte-order mark, in blocks of bounded size."""
    blocks = stored_blocks(part)
    # Each step of input is sized so that at the format's best ratio it yields 16 MiB at most.
    if part.path.suffix == ".gz":
        blocks = _inflate(part, blocks, lambda: zlib.decompressobj(wbits=31), zlib.error, 16 << 10)
    elif part.path.suffix == ".zst":
        import zstandard

        new_frame = zstandard.ZstdDecompressor().decompressobj
        blocks = _inflate(part, blocks, new_frame, zstandard.ZstdError, 512)
    return _as_utf8(blocks)


def read_whole(part: Part) -> bytes:
    """A small file's text, cut just past the document limit."""
    text = bytearray()
    for block in text_blocks(part):
        text += block
        if len(text) > jsontext.MAX_DOCUMENT_BYTES:
            break
    return bytes(text)


def _inflate(
    part: Part,
    blocks: Iterator[bytes],
    new_frame: Callable[[], _Frame],
    failure: type[Exception],
    step: int,
) -> Iterator[bytes]:
    # Frame by frame, because zstandard's stream reader takes a cut frame for the end of the file.
    frame = new_frame()
    ready = bytearray()
    for data in (block[at : at + step] for block in blocks for at in range(0, len(block), step)):
        while data:
            if frame.eof:
                frame = new_frame()
            try:
                ready += frame.decompress(data)
            except failure as error:
                raise damaged(part.path, f"cannot be decompressed ({error})") from None
            data = frame.unused_data if frame.eof else b""
        if len(ready) >= _BLOCK_BYTES:
            yield bytes(ready)
            ready.clear()
    if not frame.eof:
        raise damaged(part.path, "truncated: the compressed data ends early")
    yield bytes(ready)


def _as_utf8(blocks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(blocks, b"")
    blocks = itertools.chain([first], blocks)
    if encoding := jsontext.marked_encoding(first):
        blocks = (text.encode() for text in codecs.iterdecode(blocks, encoding, "replace"))
    yield from blocks
