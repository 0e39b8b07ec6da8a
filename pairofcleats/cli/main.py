"""The entry point, and the one place where failures become messages and exit codes."""

import atexit
import gc
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, TextIO

import click

from pairofcleats.cli import output
from pairofcleats.cli.commands import root
from pairofcleats.errors import PairOfCleatsError

_BAD_REQUEST = 2
_FAILURE = 3
_INTERRUPTED = 130


def script() -> None:
    """The installed command. It ends without freeing each object, which takes a few percent."""
    try:
        main()
    except SystemExit as end:
        if threading.active_count() > 1 or not isinstance(end.code, int):
            raise
        atexit._run_exitfuncs()
        os._exit(end.code)


def main() -> None:
    # A diff makes many small objects and hardly any cycles, so frequent collection only costs time.
    gc.set_threshold(200_000)
    # Nothing here uses BLAS, whose threads would take a tenth of a second to start with NumPy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.stdout, sys.stderr = _reopen(sys.stdout), _reopen(sys.stderr, buffering=1)
    status = run(sys.argv[1:])
    for stream in sys.stdout, sys.stderr:
        try:
            stream.flush()
        except OSError:
            output.abandon(stream)
    gc.freeze()  # Spares the interpreter a last pass over them as it exits.
    sys.exit(status)


def _reopen(stream: TextIO | None, buffering: int = -1) -> TextIO:
    """The same bytes in any locale, and few system calls even under PYTHONUNBUFFERED."""
    target = stream.fileno() if stream else os.devnull
    return open(target, "w", buffering, "utf-8", "backslashreplace", "\n", closefd=not stream)


def run(args: Sequence[str]) -> int:
    # Not click's own `main`: it exits with 1, the code for findings, on Ctrl-C or a closed pipe.
    outcome: dict[str, Any] = {"status": 0}
    try:
        _dispatch(list(args), outcome)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        output.abandon(sys.stdout)
    except click.UsageError as error:
        hint = f" See `{error.ctx.command_path} --help`." if error.ctx else ""
        message = error.format_message()
        stop = "" if message.endswith((".", "?", "?)")) else "."
        return _report(args, "INVALID_REQUEST", message + stop + hint)
    except PairOfCleatsError as error:
        return _report(args, error.code, str(error))
    except OSError as error:
        where = error.filename or "the output"
        return _report(args, "INTERNAL", f"Cannot use {where}: {error.strerror or error}.")
    except MemoryError:
        return _report(args, "INTERNAL", "Out of memory. Raise the limit, or exclude large files.")
    except Exception as error:
        if os.environ.get("PAIROFCLEATS_DEBUG"):
            sys.excepthook(type(error), error, error.__traceback__)
        advice = "This is a bug. Set PAIROFCLEATS_DEBUG=1 for a traceback to report."
        return _report(args, "INTERNAL", f"{type(error).__name__}: {error}. {advice}")
    return int(outcome["status"])


def _dispatch(args: list[str], outcome: dict[str, Any]) -> None:
    """A command with findings says so in `outcome`, which is its context's `obj`."""
    if instruction := os.environ.get("_PAIROFCLEATS_COMPLETE"):
        from click.shell_completion import shell_complete

        if shell_complete(root, {}, "pairofcleats", "_PAIROFCLEATS_COMPLETE", instruction):
            raise click.UsageError(
                "_PAIROFCLEATS_COMPLETE takes bash_source, zsh_source or fish_source."
            )
        return
    try:
        with root.make_context("pairofcleats", args, obj=outcome) as context:
            root.invoke(context)
    except click.exceptions.Exit as stop:
        outcome["status"] = stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        outcome["status"] = _BAD_REQUEST
        with suppress(OSError):
            error.show()


def _report(args: Sequence[str], code: str, message: str) -> int:
    try:
        if _wants_json(args):
            text = message.encode(errors="backslashreplace").decode()
            output.print_json({"ok": False, "code": code, "message": text}, compact=True)
        else:
            output.complain("error", message)
        sys.stdout.flush()
    except OSError:
        output.abandon(sys.stdout)
        if _wants_json(args):
            output.complain("error", message)
    return _BAD_REQUEST if code in ("INVALID_REQUEST", "NOT_FOUND") else _FAILURE


def _wants_json(args: Sequence[str]) -> bool:
    """Read from the raw words, because the failure may be that they do not parse."""
    wanted = False
    for word, following in zip(args, [*args[1:], ""], strict=False):
        if word == "--":
            break
        if word == "--json":
            wanted = following.lower() != "false"
        elif word == "--format=json" or (word, following) == ("--format", "json"):
            wanted = True
        elif word == "--no-json" or word.startswith("--json="):
            wanted = word.lower() == "--json=true"
    return wanted
