"""Finds the blobs that hold some text, which is hundreds of times faster than to parse them."""

import os
import re
import tempfile
import weakref
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack
from typing import IO

from pairofcleats.errors import os_errors
from pairofcleats.git.repository import Git, failure

_BLOCK_BYTES = 2 << 20
_BLOBS_A_PROCESS = 1000
_MAX_PROCESSES = 8
# With more words than this, it is faster to split each blob into its words.
_FEW_WORDS = 16
_WORD_BYTES = frozenset(b"0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
_WORDS_ONLY = bytes(byte if byte in _WORD_BYTES else 32 for byte in range(256))


class BlobSearch:
    """Unpacks the blobs once, to temporary files, so that each search is only a scan.

    A blob that is missing, or that has a NUL as text in UTF-16 does, counts as holding anything.
    """

    def __init__(self, git: Git, ids: Mapping[str, str]) -> None:
        self._paths = list(ids)
        self._files: list[IO[bytes]] = []
        # Each blob comes after a line with this mark and its number.
        self._mark = os.urandom(8).hex().encode()
        lines = [f"{id} {number}\n" for number, id in enumerate(ids.values())]
        count = max(1, min(os.cpu_count() or 1, _MAX_PROCESSES, len(ids) // _BLOBS_A_PROCESS))
        size = len(ids) // count + 1
        with os_errors("write", "a temporary file", "Free some space, or set TMPDIR."):
            self._unpack(git, [lines[at : at + size] for at in range(0, len(lines), size)])
        self._doubtful = self._scan(lambda text, start: text.find(b"\0", start))
        lost = {m[1].decode() for text in self._blocks() for m in _missing(text)}
        self._doubtful.update(path for path, id in (ids.items() if lost else ()) if id in lost)

    def _unpack(self, git: Git, shares: list[list[str]]) -> None:
        with ExitStack() as stack:
            running = []
            for share in shares:
                feed = stack.enter_context(tempfile.TemporaryFile())
                feed.write("".join(share).encode())
                feed.seek(0)
                self._files.append(file := tempfile.TemporaryFile())  # noqa: SIM115
                weakref.finalize(self, file.close)
                form = f"--batch={self._mark.decode()} %(rest)"
                process = git.start("cat-file", form, "--buffer", stdin=feed, stdout=file)
                running.append(stack.enter_context(process))
            for process in running:
                complaint = process.communicate()[1]
                if process.returncode:
                    raise failure("cat-file", complaint)

    def holding(self, texts: Collection[str]) -> set[str]:
        """The paths of at least those blobs that hold one of the texts, as a word if it is one."""
        words = {text.encode() for text in texts if text.isascii() and text.isidentifier()}
        found = set(self._doubtful)
        if len(words) > _FEW_WORDS:
            for text in self._blocks():
                blobs = map(bytes.split, text.translate(_WORDS_ONLY).split(self._mark)[1:])
                found.update(self._paths[int(b[0])] for b in blobs if not words.isdisjoint(b))
        else:
            found = found.union(*(self._scan(_word_finder(word)) for word in words))
        for other in (text for text in texts if text.encode() not in words):
            # In another encoding, only the part that is ASCII is sure to be the same.
            plain = max(re.split(r"[^ -~]", other), key=len).encode()
            found |= self.matching(re.escape(plain) or b".")
        return found

    def matching(self, pattern: bytes) -> set[str]:
        search = re.compile(pattern).search

        def find(text: bytes, start: int) -> int:
            match = search(text, start)
            return match.start() if match else -1

        return self._doubtful | self._scan(find)

    def _scan(self, find: Callable[[bytes, int], int]) -> set[str]:
        found, mark = set(), self._mark
        for text in self._blocks():
            start = text.find(mark)
            while start >= 0 and (at := find(text, text.index(b"\n", start))) >= 0:
                head = text.rindex(mark, 0, at + len(mark)) + len(mark)
                found.add(self._paths[int(text[head : text.index(b"\n", head)])])
                start = text.find(mark, head)
        return found

    def _blocks(self) -> Iterator[bytes]:
        """Runs of whole blobs."""
        for file in self._files:
            file.seek(0)
            held: list[bytes] = []
            while block := file.read(_BLOCK_BYTES):
                whole, mark, rest = block.rpartition(self._mark)
                if mark:
                    yield b"".join([*held, whole])
                    held = []
                held += [mark, rest]
            yield b"".join(held)


def _missing(text: bytes) -> Iterator[re.Match[bytes]]:
    return re.finditer(rb"(?m)^(\w+) missing$", text if b" missing\n" in text else b"")


def _word_finder(word: bytes) -> Callable[[bytes, int], int]:
    """Each blob has a line before it and a line end after it, so both neighbours exist."""

    def find(text: bytes, start: int) -> int:
        at = text.find(word, start)
        while at >= 0 and (text[at - 1] in _WORD_BYTES or text[at + len(word)] in _WORD_BYTES):
            at = text.find(word, at + 1)
        return at

    return find
