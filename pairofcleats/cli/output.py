"""Results go to stdout, warnings and errors to stderr."""

import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

import click

from pairofcleats.cli.progress import clear_progress
from pairofcleats.report.terminal import paint, printable

COLOUR = "pairofcleats.colour"

_STYLE = re.compile(r"\x1b\[\d+m")


def print_lines(lines: Iterable[str], stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    colour = _has_colour(stream)
    stream.writelines((line if colour else _STYLE.sub("", line)) + "\n" for line in lines)


def print_bytes(blocks: Iterable[bytes]) -> None:
    sys.stdout.flush()
    sys.stdout.buffer.writelines(map(_defuse, blocks) if sys.stdout.isatty() else blocks)


def print_json(value: object, *, compact: bool = False) -> None:
    import msgspec

    text = msgspec.json.encode(value)
    print_bytes([text if compact else msgspec.json.format(text, indent=2), b"\n"])


def print_now(line: str) -> None:
    """A result that comes while the work goes on."""
    clear_progress()
    print_lines([line])
    flush()


def warn(message: str) -> None:
    complain("warning", message)


def complain(level: str, message: str) -> None:
    """A stderr that is closed or full changes neither the result nor the exit code."""
    label = paint(f"{level}:", "red" if level == "error" else "yellow")
    try:
        clear_progress()
        print_lines([f"{label} {printable(message)}"], sys.stderr)
    except OSError:
        abandon(sys.stderr)


def abandon(stream: TextIO) -> None:
    """Python flushes its streams once more as it exits, and would end with 120 if that failed."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _has_colour(stream: TextIO) -> bool:
    context = click.get_current_context(silent=True)
    when = context.meta.get(COLOUR) if context else None
    if when == "never" or (when == "always" and stream is sys.stdout):
        return bool(when == "always")
    if os.environ.get("NO_COLOR"):
        return False
    return bool(os.environ.get("FORCE_COLOR")) or (
        stream.isatty() and os.environ.get("TERM") != "dumb"
    )


def _defuse(json: bytes) -> bytes:
    """JSON escapes the C0 controls only, but terminals obey the C1 ones too."""
    return re.sub(rb"\xc2([\x80-\x9f])", lambda match: b"\\u%04x" % match[1][0], json)


def flush() -> None:
    sys.stdout.flush()
