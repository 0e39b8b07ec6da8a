"""Blocks of bytes that wait in a temporary file, so that memory stays bounded."""

import weakref
from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import IO

from pairofcleats.errors import os_errors


def temporary_file_errors() -> AbstractContextManager[None]:
    return os_errors("write", "a temporary file", "Free some space, or set TMPDIR.")


class Spool:
    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._bounds = [0]

    def add(self, block: bytes) -> int:
        """Returns the block's index."""
        with temporary_file_errors():
            if self._file is None:
                import tempfile

                self._file = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            self._file.seek(self._bounds[-1])
            self._file.write(block)
            self._file.flush()
        self._bounds.append(self._bounds[-1] + len(block))
        return len(self._bounds) - 2

    def __getitem__(self, index: int) -> bytes:
        assert self._file is not None
        self._file.seek(self._bounds[index])
        return self._file.read(self._bounds[index + 1] - self._bounds[index])

    def __iter__(self) -> Iterator[bytes]:
        return (self[index] for index in range(len(self._bounds) - 1))
