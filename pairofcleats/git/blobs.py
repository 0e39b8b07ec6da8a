"""File contents, read from git's object store or from a stream."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from subprocess import Popen
from typing import IO

from msgspec import Struct

from pairofcleats.errors import PairOfCleatsError
from pairofcleats.git.repository import Git, failure

MAX_LOADED_BYTES = 64 << 20

# Requests go ahead of answers, but never by more than the smallest pipe holds.
_REQUESTS_AHEAD = 48


class Blob(Struct, frozen=True, gc=False):
    """`data` is None past the size limit. `exact` says that it is the content its blob id names."""

    sha256: str
    size: int
    data: bytes | None
    exact: bool = True

    @classmethod
    def of(cls, data: bytes, *, exact: bool = True) -> "Blob":
        return cls(hashlib.sha256(data).hexdigest(), len(data), data, exact)

    @classmethod
    def read(cls, stream: IO[bytes], size: int) -> "Blob":
        if size <= MAX_LOADED_BYTES:
            return cls.of(stream.read(size))
        state, seen = hashlib.sha256(), 0
        while block := stream.read(min(size - seen, 1 << 20)):
            state.update(block)
            seen += len(block)
        return cls(state.hexdigest(), seen, None)


def blob_id(data: bytes, object_format: str) -> str:
    state = hashlib.new(object_format, b"blob %d\0" % len(data), usedforsecurity=False)
    state.update(data)
    return state.hexdigest()


def present_objects(git: Git, ids: Sequence[str]) -> set[str]:
    """Those of the ids that name a blob in the repository."""
    feed = "".join(f"{id}\n" for id in ids if re.fullmatch(r"[0-9a-f]{40,64}", id)).encode()
    lines = git.run("cat-file", "--batch-check", feed=feed).splitlines()
    return {words[0] for words in map(str.split, lines) if words[1] == "blob"}


def read_objects(git: Git, ids: Sequence[str]) -> Iterator[Blob]:
    if not ids:
        return
    with _batch(git) as process:
        _ask(process, ids[: _REQUESTS_AHEAD - 1])
        for ahead, wanted in enumerate(ids, _REQUESTS_AHEAD - 1):
            _ask(process, ids[ahead : ahead + 1])
            yield _answer(process, wanted)


@contextmanager
def object_reader(git: Git) -> Iterator[Callable[[str], Blob]]:
    """Gives a function that reads one blob, for when each answer decides the next question."""

    def read(id: str) -> Blob:
        _ask(process, [id])
        return _answer(process, id)

    with _batch(git) as process:
        yield read


@contextmanager
def _batch(git: Git) -> Iterator["Popen[bytes]"]:
    with git.start("cat-file", "--batch") as process:
        assert process.stdin
        try:
            yield process
        finally:
            process.kill()
            with suppress(BrokenPipeError):
                process.stdin.close()


def _ask(process: "Popen[bytes]", ids: Sequence[str]) -> None:
    """If git has died, reading its answer says why."""
    assert process.stdin
    with suppress(BrokenPipeError):
        process.stdin.write("".join(f"{id}\n" for id in ids).encode())
        process.stdin.flush()


def _answer(process: "Popen[bytes]", wanted: str) -> Blob:
    assert process.stdout and process.stderr
    header = process.stdout.readline().split()
    if header[1:] == [b"missing"]:
        raise PairOfCleatsError(
            f"The repository lacks the object {wanted}. Fetch it, or run `git fsck`."
        )
    blob = Blob.read(process.stdout, int(header[2])) if len(header) == 3 else None
    if blob is None or process.stdout.read(1) != b"\n":
        raise failure("cat-file", process.stderr.read())
    return blob
