"""Finds the blobs that hold some text, which is hundreds of times faster than to parse them."""

import os
import re
import tempfile
import weakref
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack
from itertools import islice
from typing import IO

from pairofcleats.git.repository import Git, failure
from pairofcleats.spool import Spool, temporary_file_errors

# The offset of the next find in a text, from an offset on, or -1.
Finder = Callable[[bytes, int], int]

# A block this small stays in the processor's cache, and its memory is used again.
_BLOCK_BYTES = 96 << 10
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
        lines = (f"{id} {number}\n" for number, id in enumerate(ids.values()))
        count = max(1, min(os.cpu_count() or 1, _MAX_PROCESSES, len(ids) // _BLOBS_A_PROCESS))
        size = len(ids) // count + 1
        with temporary_file_errors():
            self._unpack(git, ("".join(islice(lines, size)) for _ in range(count)))
        self._ids = ids
        self._words: Spool | None = None
        self._doubtful: set[str] | None = None

    def _unpack(self, git: Git, shares: Iterable[str]) -> None:
        with ExitStack() as stack:
            running = []
            for share in shares:
                feed = stack.enter_context(tempfile.TemporaryFile())
                feed.write(share.encode())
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
        plain = {text for text in texts if text.isascii() and text.isidentifier()}
        words = {text.encode() for text in plain}
        # In another encoding, only the part that is ASCII is sure to be the same.
        others = (max(re.split(r"[^ -~]", t), key=len) for t in texts if t not in plain)
        finders = [_pattern_finder(re.escape(each.encode()) or b".") for each in others]
        if len(words) <= _FEW_WORDS:
            return self._scan([*finders, *map(_word_finder, words)])
        found = self._scan(finders)
        return found.union(path for path, own in self._vocabularies() if not words.isdisjoint(own))

    def _vocabularies(self) -> Iterator[tuple[str, list[bytes]]]:
        """Each blob's words. They are kept without repeats, which makes the next search short."""
        if self._words is None:
            self._words = Spool()
            for text in self._blocks():
                blobs = map(bytes.split, text.translate(_WORDS_ONLY).split(self._mark)[1:])
                self._words.add(b"\n".join([b" ".join(dict.fromkeys(each)) for each in blobs]))
        for block in self._words:
            for own in map(bytes.split, block.splitlines()):
                yield self._paths[int(own[0])], own

    def matching(self, pattern: bytes) -> set[str]:
        return self._scan([_pattern_finder(pattern)])

    def _scan(self, finders: list[Finder]) -> set[str]:
        """The first scan also finds the doubtful blobs."""
        found, doubtful, seen = set[str](), set[str](), 0
        for text in self._blocks():
            found.update(*(self._in_block(text, find) for find in finders))
            if self._doubtful is None:
                doubtful.update(self._in_block(text, lambda text, at: text.find(b"\0", at)))
                seen += text.count(self._mark)
        if self._doubtful is None:
            self._doubtful = doubtful | (self._missing() if seen < len(self._paths) else set())
        return found | self._doubtful

    def _missing(self) -> set[str]:
        lines = (re.findall(rb"(?m)^(\w+) missing$", text) for text in self._blocks())
        lost = {id.decode() for found in lines for id in found}
        return {path for path, id in self._ids.items() if id in lost}

    def _in_block(self, text: bytes, find: Finder) -> Iterator[str]:
        mark = self._mark
        start = text.find(mark)
        while start >= 0 and (at := find(text, text.index(b"\n", start))) >= 0:
            head = text.rindex(mark, 0, at + len(mark)) + len(mark)
            yield self._paths[int(text[head : text.index(b"\n", head)])]
            start = text.find(mark, head)

    def _blocks(self) -> Iterator[bytes]:
        """Runs of whole blobs."""
        for file in self._files:
            file.seek(0)
            text = b""
            while more := file.read(max(_BLOCK_BYTES, len(text))):
                text += more
                if (last := text.rfind(self._mark)) > 0:
                    yield text[:last]
                    text = text[last:]
            yield text


def _pattern_finder(pattern: bytes) -> Finder:
    search = re.compile(pattern).search
    return lambda text, start: match.start() if (match := search(text, start)) else -1


def _word_finder(word: bytes) -> Finder:
    """Each blob has a line before it and a line end after it, so both neighbours exist."""

    def find(text: bytes, start: int) -> int:
        at = text.find(word, start)
        while at >= 0 and (text[at - 1] in _WORD_BYTES or text[at + len(word)] in _WORD_BYTES):
            at = text.find(word, at + 1)
        return at

    return find
