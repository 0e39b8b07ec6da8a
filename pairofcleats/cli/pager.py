"""Sends a result to a file, or on a terminal through the pager that git would use."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

import click

from pairofcleats.cache.location import StrPath, locate
from pairofcleats.cli.parsing import NO_PAGER
from pairofcleats.errors import PairOfCleatsError, os_errors

# What a shell exits with if it cannot find or run a command.
_NOT_RUN = (126, 127)
# Keep colours, and leave at once if all fits on one screen.
_DEFAULTS = {"LESS": "FRX", "LV": "-c"}


class _Held(io.TextIOWrapper):
    """Stands in for a stream, and is a terminal if that is."""

    def __init__(self, like: TextIO | None) -> None:
        self._bytes = io.BytesIO()
        super().__init__(self._bytes, "utf-8", "backslashreplace", "\n")
        self._like = like

    def isatty(self) -> bool:
        return self._like is not None and self._like.isatty()

    def content(self) -> bytes:
        self.flush()
        return self._bytes.getvalue()


class _ToPager(io.TextIOWrapper):
    def isatty(self) -> bool:
        return True


@contextmanager
def to_file(path: str) -> Iterator[None]:
    """The file is opened last, so that a failure leaves an earlier one as it was."""
    with redirect_stdout(_Held(None)) as held:
        yield
    with os_errors("write", path, "Check the folder and its permissions."):
        Path(path).write_bytes(held.content())


@contextmanager
def paged(repo: StrPath | None) -> Iterator[None]:
    """Warnings wait until the pager has ended, as it would draw over them."""
    if not (command := _pager(repo)):
        yield
        return
    result, warnings = _Held(sys.stdout), _Held(sys.stderr)
    try:
        with redirect_stdout(result), redirect_stderr(warnings):
            yield
        if (text := result.content()) and not _page(command, text):
            sys.stdout.buffer.write(text)
            sys.stdout.flush()
    finally:
        with suppress(OSError):
            sys.stderr.write(warnings.content().decode())


@contextmanager
def paged_live(repo: StrPath | None) -> Iterator[None]:
    """The pager gets each line as it is flushed. If the reader quits it, the work ends quietly."""
    import shutil
    import subprocess

    command = _pager(repo)
    if not (command and shutil.which(command.split()[0])):
        # Only a shell can tell if any other command runs, and nothing may be lost if it does not.
        with paged(repo) if command else nullcontext():
            yield
        return
    sys.stdout.flush()
    environment = _DEFAULTS | os.environ
    with subprocess.Popen(command, shell=True, stdin=subprocess.PIPE, env=environment) as process:
        assert process.stdin
        pipe = _ToPager(process.stdin, "utf-8", "backslashreplace", "\n")
        try:
            with suppress(BrokenPipeError), redirect_stdout(pipe):
                yield
        finally:
            with _ignoring_interrupts():
                with suppress(BrokenPipeError):
                    pipe.close()
                process.wait()


def _pager(repo: StrPath | None) -> str | None:
    """git knows the order: `GIT_PAGER`, `core.pager`, `PAGER`, and the one it was built with."""
    if not sys.stdout.isatty() or click.get_current_context().meta.get(NO_PAGER):
        return None
    from pairofcleats.git.repository import Git

    command = None
    with suppress(PairOfCleatsError):
        git = Git(*locate(repo if repo and os.path.isdir(repo) else None))
        command = git.attempt("var", "GIT_PAGER")
    return None if command == "cat" else command


def _page(command: str, text: bytes) -> bool:
    """False if the pager could not be run."""
    import shutil
    import subprocess

    program = command.split()[0]
    if program.isalnum() and not shutil.which(program):
        return False
    sys.stdout.flush()
    environment = _DEFAULTS | os.environ
    with (
        subprocess.Popen(command, shell=True, stdin=subprocess.PIPE, env=environment) as process,
        _ignoring_interrupts(),
    ):
        process.communicate(text)
    return process.returncode not in _NOT_RUN


@contextmanager
def _ignoring_interrupts() -> Iterator[None]:
    """Ctrl-C is the pager's, and to end before it would leave the terminal in its mode."""
    import signal

    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
