"""A process that runs the extractor. Grammars are C code that can crash or hang, and take it along.

Requests and answers are length-prefixed MessagePack on a pair of pipes.
"""

import faulthandler
import gc
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import IO

import msgspec

from pairofcleats.forks import can_fork, fork

TIMEOUT_SECONDS = 20

# The content and the language of one file, or of two versions of one.
Job = Sequence[tuple[bytes, str]]

_REQUEST: msgspec.msgpack.Decoder[list[Job] | str] = msgspec.msgpack.Decoder(list[Job] | str)


class WorkerDied(Exception):
    pass


class Worker:
    def __init__(self, detailed: bool) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        if can_fork():
            self._pid, self._requests, self._answers = fork(lambda: main(detailed))
        else:
            start = f"import sys; sys.path[:] = {sys.path!r}; import {__name__} as worker; "
            start += f"worker.main({detailed})"
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-c", start],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
            assert process.stdin and process.stdout
            self._pid, self._requests, self._answers = process.pid, process.stdin, process.stdout

    def expect(self, language: str) -> None:
        """Has it load a grammar now, while the files are still being read."""
        with suppress(OSError):
            _send(self._requests, language)

    def run(self, jobs: list[Job]) -> list[list[bytes]]:
        """Each job's encoded outlines."""
        with suppress(OSError):
            _send(self._requests, jobs)
            if answer := _receive(self._answers):
                return msgspec.msgpack.decode(answer, type=list[list[bytes]])
        raise WorkerDied

    def kill(self) -> None:
        if self._process:
            self._process.kill()
        else:
            os.kill(self._pid, 9)

    def close(self) -> None:
        self.kill()
        with suppress(ChildProcessError):
            self._process.wait() if self._process else os.waitpid(self._pid, 0)
        for pipe in (self._requests, self._answers):
            with suppress(OSError):
                pipe.close()


def main(detailed: bool) -> None:
    from pairofcleats.extract.outline import extract, extract_all

    gc.set_threshold(100_000)
    import_module("pairofcleats.extract.code")
    with open(0, "rb") as requests, open(1, "wb") as answers:
        while request := _receive(requests):
            jobs, outlines = _REQUEST.decode(request), []
            if isinstance(jobs, str):
                extract(b"", jobs, detailed)
                continue
            for job in jobs:
                # This watchdog is a C thread, so it fires even while a grammar holds the GIL.
                faulthandler.dump_traceback_later(TIMEOUT_SECONDS, exit=True, file=2)
                outlines.append(list(map(msgspec.msgpack.encode, extract_all(job, detailed))))
            faulthandler.cancel_dump_traceback_later()
            _send(answers, outlines)


def _send(pipe: IO[bytes], value: object) -> None:
    message = msgspec.msgpack.encode(value)
    pipe.write(len(message).to_bytes(8) + message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes | None:
    size = int.from_bytes(pipe.read(8))
    message = pipe.read(size)
    return message if size and len(message) == size else None
