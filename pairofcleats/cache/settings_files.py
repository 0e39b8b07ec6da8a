"""Reads a repository's settings from the three files that can hold them."""

import re
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, structs

from pairofcleats import jsontext
from pairofcleats.config import Settings
from pairofcleats.errors import InvalidRequest

S = TypeVar("S", bound=Struct)

MAX_SETTINGS_BYTES = 1 << 20
_OUR_TABLE = r"""(?m)^[ \t\[]*(["']?tool["']?[ \t]*\.[ \t]*)?["']?pairofcleats["']?[ \t]*[].=]"""


def load_settings(repo: Path) -> Settings:
    """Key by key, `pairofcleats.toml` wins over `pyproject.toml`, and that over the JSON file."""
    settings = Settings()
    for name, read in (
        (".pairofcleats.json", _from_json),
        ("pyproject.toml", _from_pyproject),
        ("pairofcleats.toml", _from_toml),
    ):
        path = repo / name
        if data := None if path.is_dir() else jsontext.read_capped(path):
            try:
                settings = read(data, settings)
            except ValueError as error:
                raise InvalidRequest(f"{path}: {error}. Correct the settings file.") from None
    return settings


def _from_json(data: bytes, _: Settings) -> Settings:
    """The Node tool shares this file, so keys that we do not know pass."""
    _require_small(data)
    text = jsontext.without_extensions(jsontext.to_utf8(data))
    return jsontext.decode_file(text if text.strip() else b"{}", Settings)


def _from_pyproject(data: bytes, settings: Settings) -> Settings:
    """A file with no table of ours is not parsed: its faults are for `check` to report."""
    text = _decode(data)
    if "pairofcleats" not in text or not re.search(_OUR_TABLE, text):
        return settings
    tools = _parse(data).get("tool")
    table = tools.get("pairofcleats", {}) if isinstance(tools, dict) else {}
    return _overlay(settings, table, "tool.pairofcleats")


def _from_toml(data: bytes, settings: Settings) -> Settings:
    return _overlay(settings, _parse(data), "")


def _require_small(data: bytes) -> None:
    if len(data) > MAX_SETTINGS_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_SETTINGS_BYTES >> 20} MiB")


def _decode(data: bytes) -> str:
    """Bytes that are not UTF-8 are kept, since they do no harm in a comment."""
    return re.sub(r"\r\n?", "\n", jsontext.to_utf8(data).decode(errors="surrogateescape"))


def _parse(data: bytes) -> dict[str, Any]:
    from pairofcleats import tomltext

    _require_small(data)
    return tomltext.loads(_decode(data))


def _overlay(section: S, table: object, where: str) -> S:
    """The section with the table's values. A key may be written `failOn` or `fail-on`."""
    if not isinstance(table, dict):
        raise ValueError(f"{where} must be a table")
    fields = {field.encode_name: field for field in structs.fields(section)}
    changes: dict[str, object] = {}
    for key, value in table.items():
        name = f"{where}.{key}".lstrip(".")
        field = fields.get(re.sub(r"-([a-z])", lambda match: match[1].upper(), key))
        if field is None:
            raise ValueError(f'there is no setting "{name}". {_suggestion(key, list(fields))}')
        if field.name in changes:
            raise ValueError(f"{name} is set twice, in two spellings")
        current = getattr(section, field.name)
        if isinstance(current, Struct):
            changes[field.name] = _overlay(current, value, name)
        else:
            value = _convert(value, field.type, name)
            changes[field.name] = current | value if isinstance(current, dict) else value
    return structs.replace(section, **changes)


def _convert(value: object, shape: Any, name: str) -> Any:
    try:
        return msgspec.json.decode(msgspec.json.encode(value), type=shape)
    except UnicodeEncodeError:
        raise ValueError(f"it must be saved as UTF-8, and {name} is in another encoding") from None
    except (msgspec.ValidationError, OverflowError, RecursionError) as error:
        raise ValueError(f"{name}: {error}") from None


def _suggestion(key: str, known: list[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(key, known, 1)
    return f'Perhaps you meant "{close[0]}"' if close else f"The keys there are {', '.join(known)}"
