"""Reads a repository's settings from the three files that can hold them."""

import re
from operator import attrgetter
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, structs

from pairofcleats import jsontext
from pairofcleats.config import Settings, first_given
from pairofcleats.errors import InvalidRequest

S = TypeVar("S", bound=Struct)

MAX_SETTINGS_BYTES = 1 << 20
_KEY = r"""[ \t]*+(\[*+)([\w"'. \t-]++)[]=]"""

# Under `indexing`: a setting, its alias, and whether it says what a prune keeps.
_ALIASES = (
    ("diffs.keep", "diffs.max_diffs", True),
    ("diffs.max_age_days", "diffs.retain_days", True),
    ("diffs.compute.max_events", "diffs.max_events", False),
    ("diffs.compute.persist", "diffs.compute.persist_events", False),
    ("snapshots.keep_pointer", "snapshots.max_pointer_snapshots", True),
    ("snapshots.keep_frozen", "snapshots.max_frozen_snapshots", True),
    ("snapshots.max_age_days", "snapshots.retain_days", True),
    ("snapshots.staging_max_age_hours", "snapshots.staging_max_age_hours", True),
    ("snapshots.protected_tag_globs", "snapshots.keep_tags", False),
)
# What the Node tool protects where the JSON file names no tags.
_NODE_TAGS = ("release", "keep-*")


def load_settings(repo: Path) -> Settings:
    """Key by key, `pairofcleats.toml` wins over `pyproject.toml`, and that over the JSON file.

    But the Node tool reads only the JSON file, so no other makes a prune keep less than it does.
    """
    settings = shared = Settings()
    for name, read in (
        (".pairofcleats.json", _from_json),
        ("pyproject.toml", _from_pyproject),
        ("pairofcleats.toml", _from_toml),
    ):
        path = repo / name
        if data := None if path.is_dir() else jsontext.read_capped(path):
            try:
                settings = _with_earlier(settings, read(data, _without_aliased(settings)))
            except ValueError as error:
                raise InvalidRequest(f"{path}: {error}. Correct the settings file.") from None
            shared = settings if read is _from_json else shared
    return _keeping_all_of(shared, settings)


def _without_aliased(settings: Settings) -> Settings:
    for name, alias, _ in _ALIASES:
        settings = _set(_set(settings, f"indexing.{name}", None), f"indexing.{alias}", None)
    return settings


def _with_earlier(earlier: Settings, settings: Settings) -> Settings:
    """Gives each setting under its main name, so that a later file wins under either name."""
    for name, alias, _ in _ALIASES:
        values = _get(settings, name), _get(settings, alias)
        value = first_given(*values, default=_get(earlier, name))
        settings = _set(settings, f"indexing.{name}", value)
    return settings


def _keeping_all_of(shared: Settings, settings: Settings) -> Settings:
    for name, _, is_retention in _ALIASES:
        if is_retention and (least := _get(shared, name)) is not None:
            settings = _set(settings, f"indexing.{name}", max(least, _get(settings, name)))
    theirs, ours = (each.indexing.snapshots.protected_tags for each in (shared, settings))
    if theirs == ours:
        return settings
    tags = (*(theirs or _NODE_TAGS), *ours)
    return _set(settings, "indexing.snapshots.protected_tag_globs", tags)


def _get(settings: Settings, name: str) -> Any:
    return attrgetter(name)(settings.indexing)


def _set(section: S, name: str, value: object) -> S:
    key, _, rest = name.partition(".")
    inner = _set(getattr(section, key), rest, value) if rest else value
    return structs.replace(section, **{key: inner})


def _from_json(data: bytes, _: Settings) -> Settings:
    """The Node tool shares this file, so keys that we do not know pass."""
    _require_small(data)
    text = jsontext.without_extensions(jsontext.to_utf8(data))
    return jsontext.decode_file(text if text.strip() else b"{}", Settings)


def _from_pyproject(data: bytes, settings: Settings) -> Settings:
    """The faults of a file with no table of ours are for `check` to report."""
    text = _decode(data)
    if "pairofcleats" not in text:
        return settings
    try:
        tools = _parse(data).get("tool")
    except ValueError:
        if _has_our_table(text):
            raise
        return settings
    table = tools.get("pairofcleats", {}) if isinstance(tools, dict) else {}
    return _overlay(settings, table, "tool.pairofcleats")


def _has_our_table(text: str) -> bool:
    """As far as the lines of a file that does not parse can tell."""
    table: list[str] = []
    for line in text.split("\n"):
        if match := re.match(_KEY, line):
            key = [part.strip(" \t\"'") for part in match[2].split(".")]
            table, key = (key, key) if match[1] else (table, table + key)
            is_inline = key == ["tool"] and not match[1] and "pairofcleats" in line
            if is_inline or key[:2] == ["tool", "pairofcleats"]:
                return True
    return False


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
