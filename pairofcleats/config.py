"""The settings in `.pairofcleats.json`. The Node tool shares the file, so unknown keys pass."""

import re
from pathlib import Path
from typing import Annotated

import msgspec
from msgspec import Meta, Struct

from pairofcleats import jsontext
from pairofcleats.errors import InvalidRequest

SETTINGS_FILE = ".pairofcleats.json"
MAX_SETTINGS_BYTES = 1 << 20

Count = Annotated[int, Meta(ge=0)]

_STRING = rb'"(?:[^"\\]|\\.)*(?:"|\\?\Z)'
_COMMENT = rb"(?s)(%b)|//[^\r\n]*|/\*.*?(?:\*/|\Z)" % _STRING
_TRAILING_COMMA = rb"(?s)(%b)|,(?=\s*[]}])" % _STRING


class _Section(Struct, frozen=True, rename="camel"):
    pass


class ComputeSettings(_Section, frozen=True):
    modes: str | tuple[str, ...] = "code"
    detect_renames: bool = True
    include_relations: bool = True
    max_changed_files: Count = 200
    max_chunks_per_file: Count = 500
    max_events: Count = 20_000
    persist: bool = True


class DiffSettings(_Section, frozen=True):
    keep: Count = 50
    max_age_days: Annotated[float, Meta(ge=0)] = 30
    compute: ComputeSettings = ComputeSettings()


class IndexingSettings(_Section, frozen=True):
    diffs: DiffSettings = DiffSettings()


class CacheSettings(_Section, frozen=True):
    root: str | None = None


class Settings(_Section, frozen=True):
    cache: CacheSettings = CacheSettings()
    indexing: IndexingSettings = IndexingSettings()


def load_settings(repo: Path) -> Settings:
    path = repo / SETTINGS_FILE
    data = jsontext.read_capped(path)
    if data is None:
        return Settings()
    if len(data) > MAX_SETTINGS_BYTES:
        raise InvalidRequest(f"{path} is larger than the limit of 1 MiB. Shorten it.")
    try:
        text = _plain_json(jsontext.to_utf8(data))
        return jsontext.decode(text if text.strip() else b"{}", msgspec.json.Decoder(Settings))
    except jsontext.Malformed as error:
        raise InvalidRequest(f"{path}: {error}. Correct the settings file.") from None


def _plain_json(text: bytes) -> bytes:
    """Blank out comments and trailing commas, which the Node tool allows. Offsets stay true."""
    for pattern in (_COMMENT, _TRAILING_COMMA):
        text = re.sub(pattern, lambda match: match[1] or b" " * len(match[0]), text)
    return text
