"""The settings in `.pairofcleats.json`. The Node tool shares the file, so unknown keys pass."""

from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from pairofcleats import jsontext
from pairofcleats.errors import InvalidRequest

SETTINGS_FILE = ".pairofcleats.json"
MAX_SETTINGS_BYTES = 1 << 20

Count = Annotated[int, Meta(ge=0)]
Location = Annotated[str, Meta(pattern=r"^[^\x00]*$")]
# An empty pattern would match every path.
Pattern = Annotated[str, Meta(min_length=1)]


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
    root: Location | None = None
    max_parse_megabytes: Count = 512


Level = Literal["error", "warning", "info", "off"]


class _Strict(_Section, frozen=True, forbid_unknown_fields=True):
    """A misspelt key here would quietly weaken the gate."""


class Ignore(_Strict, frozen=True):
    """With no `rules`, every rule is off for the paths."""

    paths: tuple[Pattern, ...]
    rules: tuple[str, ...] = ()


class Forbid(_Strict, frozen=True):
    source: str = field(name="from")
    target: str = field(name="import")
    reason: str = ""


class CheckSettings(_Strict, frozen=True):
    rules: dict[str, Level] = field(default_factory=dict)
    ignore: tuple[Ignore, ...] = ()
    forbid: tuple[Forbid, ...] = ()
    max_shrink: Annotated[float, Meta(ge=0, le=1)] = 0.3
    fail_on: Literal["error", "warning", "info", "never"] = "error"
    baseline: Location | None = None


class Settings(_Section, frozen=True):
    exclude: tuple[Pattern, ...] = ()
    check: CheckSettings = field(default_factory=CheckSettings)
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
        text = jsontext.without_extensions(jsontext.to_utf8(data))
        return jsontext.decode_file(text if text.strip() else b"{}", Settings)
    except jsontext.Malformed as error:
        raise InvalidRequest(f"{path}: {error}. Correct the settings file.") from None
