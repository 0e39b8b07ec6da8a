"""Turns a language's tables into tests.

`SOURCE` is a small file with each kind of definition. `SYMBOLS` is its outline. `EDITS` maps a
name to `(text to replace, replacement, expected events)`.
"""

import pkgutil
from importlib import import_module
from pathlib import Path

import pytest

from pairofcleats.extract.outline import extract
from pairofcleats.languages.catalog import language_of
from tests.support.repos import as_bytes, brief

SOURCES = []


def describe(chunk):
    """Such as `Method Shelf.take(self, count?) public`."""
    symbol = chunk.symbol
    marks = {"variadic": "*", "keywords": "**", "keyword": ":", "positional": "/"}
    parameters = [
        marks.get(p.kind, "")
        + p.name
        + "?" * (p.optional and p.kind not in ("variadic", "keywords"))
        for p in symbol.parameters or ()
    ]
    listed = "" if symbol.parameters is None else f"({', '.join(parameters)})"
    return (
        f"{chunk.kind.removesuffix('Declaration')} {chunk.name}{listed}" + " public" * symbol.public
    )


def all_sources():
    for module in pkgutil.iter_modules([Path(__file__).parent], f"{__package__}."):
        import_module(module.name)
    return sorted(SOURCES)


def language_tests(path, source, symbols, edits):
    source = as_bytes(source)
    SOURCES.append((path, source))

    class Tests:
        def test_symbols(self):
            outline = extract(source, language_of(path))
            assert outline.parse_error is None
            assert [describe(chunk) for chunk in outline.chunks[1:]] == symbols

        @pytest.mark.parametrize("name", edits)
        def test_edit(self, changed, name):
            old, new, expected = edits[name]
            assert source.count(old.encode()) == 1
            events = changed({path: source}, {path: source.replace(old.encode(), new.encode())})
            assert brief(events, "chunk", "limits", "relation") == sorted(expected)

        def test_line_ends_and_encoding_are_format_at_most(self, changed):
            resaved = source.decode().replace("\n", "\r\n").encode("utf-16")
            # A script no longer starts after that.
            change = "body" if source.startswith(b"#!") or path.endswith(".sh") else "format"
            assert brief(changed({path: source}, {path: resaved})) == [
                f"modified (module): {change}"
            ]

    return Tests
