"""Remembers the blob ids of a work tree's files. It only saves time, so failures are ignored."""

import os
from contextlib import suppress
from pathlib import Path

import msgspec

from pairofcleats.git.worktree import Known


class StampFile:
    def __init__(self, cache: Path) -> None:
        self._path = cache / "stamps-v1.msgpack"

    def load(self) -> Known:
        try:
            return msgspec.msgpack.decode(self._path.read_bytes(), type=Known)
        except (OSError, ValueError):
            return {}

    def save(self, known: Known) -> None:
        draft = self._path.with_suffix(f".{os.getpid()}")
        with suppress(OSError, OverflowError):
            try:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(msgspec.msgpack.encode(known))
                os.replace(draft, self._path)
            finally:
                draft.unlink(missing_ok=True)
