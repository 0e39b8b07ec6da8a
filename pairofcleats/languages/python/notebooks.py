"""Jupyter notebooks, which are read as the source of their cells and nothing else."""

import re
from collections.abc import Iterator
from typing import Any

import msgspec
from msgspec import Raw, Struct

from pairofcleats import jsontext
from pairofcleats.languages.catalog import language_of
from pairofcleats.languages.parts import Division, Malformed

# The cell magics under which the cell is still Python.
_OVER_PYTHON = re.compile(rb"%%(?:time|timeit|capture|prun|debug|memit|px)\b")
# Python's own writer gives these for numbers, and strict JSON has no place for them.
_NOT_FINITE = re.compile(rb'("(?:\\.|[^"\\])*+"?)|NaN|-?Infinity')
# Any other kind of cell may be run.
_PROSE = ("markdown", "raw", "heading")


class _Cell(Struct):
    """Version 3 of the format has the code in `input`."""

    cell_type: str
    source: Raw = Raw()
    input: Raw = Raw()


class _Sheet(Struct):
    cells: list[Raw]


class _Metadata(Struct):
    kernelspec: dict[str, Any] | None = None
    language_info: dict[str, Any] | None = None


class _Notebook(Struct):
    cells: list[Raw] | None = None
    worksheets: list[_Sheet] | None = None
    metadata: _Metadata | None = None


def is_notebook(path: str) -> bool:
    return language_of(path) == "notebook"


def divide(text: bytes) -> Division:
    """A cell stands on the lines that it has in the file, unless earlier ones took more room."""
    kernel, cells = _read(text) if text.strip() else ("", [])
    is_python = not kernel or "python" in kernel
    lines, code, doc = list[bytes](), [kernel.encode()], []
    for line, is_code, source in cells:
        lines += [b""] * (line - 1 - len(lines))
        own = source.rstrip().split(b"\n") if source.strip() else []
        if not is_code:
            doc += own
            lines += [(b"# " + each).rstrip() for each in own]
        else:
            code += own
            lines += _as_python(own) if is_python else own
    unpacked = b"\n".join([*lines, b""])
    if is_python:
        return Division(language="notebook", code=unpacked, unpacked=unpacked)
    return Division(rest=code, doc=doc, unpacked=unpacked)


def _as_python(lines: list[bytes]) -> list[bytes]:
    """IPython takes the indentation of a cell's first line off all its lines."""
    at = next((at for at, line in enumerate(lines) if line.strip()), None)
    if at is None:
        return lines
    first = lines[at].lstrip()
    if first.startswith(b"%%") and not _OVER_PYTHON.match(first):
        return [*lines[:at], first, *(b"%% " + line for line in lines[at + 1 :])]
    return [line.removeprefix(lines[at][: -len(first)]) for line in lines]


def _read(text: bytes) -> tuple[str, list[tuple[int, bool, bytes]]]:
    """The kernel's language, and each cell's line, whether it is code, and its source."""
    try:
        return _decode(text)
    except (msgspec.DecodeError, RecursionError):
        text = _NOT_FINITE.sub(lambda found: found[1] or b"0".ljust(len(found[0])), text)
        text = bytes(jsontext.without_lone_surrogates(text))
    try:
        return _decode(text)
    except (msgspec.ValidationError, RecursionError) as error:
        raise ValueError(f"not a notebook ({error})") from None
    except msgspec.DecodeError as error:
        byte = re.search(r"byte (\d+)", str(error))
        offset = int(byte[1]) if byte else len(text.rstrip())
        raise Malformed("invalid JSON", text, offset) from None


def _decode(text: bytes) -> tuple[str, list[tuple[int, bool, bytes]]]:
    notebook = msgspec.json.decode(text, type=_Notebook)
    if notebook.cells is None and notebook.worksheets is None:
        raise ValueError("not a notebook (it has no cells)")
    cells = notebook.cells or [cell for each in notebook.worksheets or () for cell in each.cells]
    metadata = notebook.metadata or _Metadata()
    kernel, info = metadata.kernelspec or {}, metadata.language_info or {}
    language = kernel.get("language") or info.get("name") or ""
    return str(language).lower(), list(_located(text, cells))


def _located(text: bytes, cells: list[Raw]) -> Iterator[tuple[int, bool, bytes]]:
    at, counted, line = 0, 0, 1
    for written in map(bytes, cells):
        cell = msgspec.json.decode(written, type=_Cell)
        raw = bytes(cell.source or cell.input)
        source = msgspec.json.decode(raw or b'""', type=str | list[str])
        at = text.find(written, at) + len(written)
        start = at - len(written) + written.rfind(raw) + max(0, raw.find(b'"'))
        line, counted = line + text.count(b"\n", counted, start), start
        joined = "".join(source).encode().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield line, cell.cell_type not in _PROSE, joined
