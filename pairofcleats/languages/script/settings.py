"""Reads from `tsconfig.json` and `package.json` the settings that say where imports lead."""

from collections.abc import Iterator
from typing import Any

import msgspec

from pairofcleats import jsontext

UNREADABLE = "unreadable"
_MAX_DEPTH = 8


def read_layout(text: bytes) -> Iterator[tuple[str, ...]]:
    """A row of `paths`, `exports` or `imports` has a pattern, and then what it stands for."""
    try:
        document = jsontext.decode(jsontext.without_extensions(text), msgspec.json.Decoder())
    except jsontext.Malformed:
        yield (UNREADABLE,)
        return
    top = _table(document)
    options = _table(top.get("compilerOptions"))
    entries = [top.get(key) for key in ("source", "types", "module", "main")]
    plain = {"name": top.get("name"), "extends": top.get("extends"), "main": entries}
    plain |= {"baseUrl": options.get("baseUrl"), "workspaces": top.get("workspaces")}
    plain["references"] = top.get("references")
    yield from ((key, *found) for key, value in plain.items() if (found := _strings(value)))
    exports = top.get("exports")
    if exports and not any(key.startswith(".") for key in _table(exports)):
        exports = {".": exports}
    maps = {"paths": options.get("paths"), "exports": exports, "imports": top.get("imports")}
    for key, table in maps.items():
        yield from ((key, pattern, *_strings(value)) for pattern, value in _table(table).items())


def _table(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _strings(value: object, depth: int = 0) -> list[str]:
    """All that a value holds, under whatever conditions."""
    if isinstance(value, str):
        return [value]
    inner = value if isinstance(value, list) else _table(value).values()
    return [each for item in inner if depth < _MAX_DEPTH for each in _strings(item, depth + 1)]
