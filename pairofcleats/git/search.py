"""Finds the blobs that hold some text, which is hundreds of times faster than to parse them."""

import os
import re
import tempfile
import weakref
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack
from typing import IO, NamedTuple

from pairofcleats.errors import os_errors
from pairofcleats.git.repository import Git, failure

_BLOCK_BYTES = 2 << 20
_BLOBS_A_PROCESS = 1000
# With more words than this, it is faster to split each blob into its words.
_FEW_WORDS = 16
_WORD_BYTES = frozenset(b"0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
_WORDS_ONLY = bytes(byte if byte in _WORD_BYTES else 32 for byte in range(256))


class _Block(NamedTuple):
    """A run of whole blobs in a file, with the start of each in the run."""

    file: IO[bytes]
    offset: int
    size: int
    starts: list[int]
    paths: list[str]


class BlobSearch:
    """Unpacks the blobs once, to temporary files, so that each search is only a scan.

    A blob that is missing, or that has a NUL as text in UTF-16 does, counts as holding anything.
    """

    def __init__(self, git: Git, ids: Mapping[str, str]) -> None:
        self._blocks: list[_Block] = []
        self._doubtful: set[str] = set()
        paths = list(ids)
        count = max(1, min(os.cpu_count() or 1, 8, len(paths) // _BLOBS_A_PROCESS))
        with (
            os_errors("write", "a temporary file", "Free some space, or set TMPDIR."),
            ExitStack() as stack,
        ):
            running = []
            for share in (paths[at::count] for at in range(count)):
                feed, file = stack.enter_context(tempfile.TemporaryFile()), tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, file.close)
                feed.write("".join([f"{ids[path]}\n" for path in share]).encode())
                feed.seek(0)
                process = git.start("cat-file", "--batch", "--buffer", stdin=feed, stdout=file)
                running.append((stack.enter_context(process), file, share))
            for process, file, share in running:
                complaint = process.communicate()[1]
                if process.returncode:
                    raise failure("cat-file", complaint)
                self._index(file, share)
        self._doubtful |= self._scan(lambda text, start: text.find(b"\0", start))

    def _index(self, file: IO[bytes], paths: list[str]) -> None:
        file.seek(0)
        offset, size, starts, first = 0, 0, list[int](), 0
        for at, path in enumerate(paths, 1):
            header = file.readline()
            starts.append(size)
            size += len(header)
            if header.endswith(b" missing\n"):
                self._doubtful.add(path)
            else:
                size += int(header[header.rindex(b" ") :]) + 1
                file.seek(offset + size)
            if size > _BLOCK_BYTES or at == len(paths):
                self._blocks.append(_Block(file, offset, size, starts, paths[first:at]))
                offset, size, starts, first = offset + size, 0, [], at

    def holding(self, texts: Collection[str]) -> set[str]:
        """The paths of at least those blobs that hold one of the texts, as a word if it is one."""
        words = {text.encode() for text in texts if text.isascii() and text.isidentifier()}
        found = set(self._doubtful)
        if len(words) > _FEW_WORDS:
            for text, block in self._texts():
                text = text.translate(_WORDS_ONLY)
                spans = zip(block.paths, block.starts, [*block.starts[1:], None], strict=True)
                found.update(p for p, a, b in spans if not words.isdisjoint(text[a:b].split()))
        else:
            found = found.union(*(self._scan(_word_finder(word)) for word in words))
        for other in (text for text in texts if text.encode() not in words):
            # In another encoding, only the part that is ASCII is sure to be the same.
            plain = max(re.split(r"[^ -~]", other), key=len).encode()
            found |= self.matching(re.escape(plain))
        return found

    def matching(self, pattern: bytes) -> set[str]:
        search = re.compile(pattern).search

        def find(text: bytes, start: int) -> int:
            match = search(text, start)
            return match.start() if match else -1

        return self._doubtful | self._scan(find)

    def _scan(self, find: Callable[[bytes, int], int]) -> set[str]:
        found = set()
        for text, block in self._texts():
            index = 0
            while index < len(block.starts) and (at := find(text, block.starts[index])) >= 0:
                index = bisect_right(block.starts, at)
                found.add(block.paths[index - 1])
        return found

    def _texts(self) -> Iterator[tuple[bytes, _Block]]:
        for block in self._blocks:
            block.file.seek(block.offset)
            yield block.file.read(block.size), block


def _word_finder(word: bytes) -> Callable[[bytes, int], int]:
    """Each blob has a header before it and a line end after it, so both neighbours exist."""

    def find(text: bytes, start: int) -> int:
        at = text.find(word, start)
        while at >= 0 and (text[at - 1] in _WORD_BYTES or text[at + len(word)] in _WORD_BYTES):
            at = text.find(word, at + 1)
        return at

    return find
