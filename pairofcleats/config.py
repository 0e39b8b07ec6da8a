"""The settings. Their names and aliases under `indexing` are those of the Node tool."""

from typing import Annotated, Literal, TypeVar

from msgspec import Meta, Struct, field

T = TypeVar("T")

Count = Annotated[int, Meta(ge=0)]
Amount = Annotated[float, Meta(ge=0, le=1 << 53)]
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
    max_events: Count | None = None
    persist: bool | None = None
    persist_events: bool | None = None


class DiffSettings(_Section, frozen=True):
    keep: Count | None = None
    max_diffs: Amount | None = None
    max_age_days: Amount | None = None
    retain_days: Amount | None = None
    max_events: Amount | None = None
    compute: ComputeSettings = ComputeSettings()

    @property
    def kept_count(self) -> int:
        return int(first_given(self.keep, self.max_diffs, default=50))

    @property
    def kept_days(self) -> float:
        return first_given(self.max_age_days, self.retain_days, default=30)

    @property
    def event_limit(self) -> int:
        return int(first_given(self.compute.max_events, self.max_events, default=20_000))

    @property
    def persists(self) -> bool:
        return first_given(self.compute.persist, self.compute.persist_events, default=True)


class SnapshotSettings(_Section, frozen=True):
    """Each setting is followed by its alias."""

    keep_pointer: Amount | None = None
    max_pointer_snapshots: Amount | None = None
    keep_frozen: Amount | None = None
    max_frozen_snapshots: Amount | None = None
    max_age_days: Amount | None = None
    retain_days: Amount | None = None
    protected_tag_globs: str | tuple[str, ...] | None = None
    keep_tags: str | tuple[str, ...] | None = None
    staging_max_age_hours: Amount | None = None


class IndexingSettings(_Section, frozen=True):
    diffs: DiffSettings = DiffSettings()
    snapshots: SnapshotSettings = SnapshotSettings()


class CacheSettings(_Section, frozen=True):
    root: Location | None = None
    max_parse_megabytes: Count = 512


Level = Literal["error", "warning", "info", "off"]


class _Strict(_Section, frozen=True, forbid_unknown_fields=True):
    """A misspelt key here would quietly weaken the gate."""


class Ignore(_Strict, frozen=True):
    """A finding has to match each of the lists that is given."""

    paths: tuple[Pattern, ...] = ()
    rules: tuple[str, ...] = ()
    symbols: tuple[Pattern, ...] = ()

    def __post_init__(self) -> None:
        if not (self.paths or self.symbols):
            raise ValueError("an entry of `ignore` needs `paths` or `symbols`")


class ApiSettings(_Strict, frozen=True):
    """Files that are API, or are not, whatever their package says. `exclude` wins."""

    include: tuple[Pattern, ...] = ()
    exclude: tuple[Pattern, ...] = ()


class Forbid(_Strict, frozen=True):
    source: str = field(name="from")
    target: str = field(name="import")
    reason: str = ""


class CheckSettings(_Strict, frozen=True):
    rules: dict[str, Level] = field(default_factory=dict)
    ignore: tuple[Ignore, ...] = ()
    forbid: tuple[Forbid, ...] = ()
    api: ApiSettings = ApiSettings()
    max_shrink: Annotated[float, Meta(ge=0, le=1)] = 0.3
    fail_on: Literal["error", "warning", "info", "never"] = "error"
    baseline: Location | None = None


class Settings(_Section, frozen=True):
    exclude: tuple[Pattern, ...] = ()
    check: CheckSettings = field(default_factory=CheckSettings)
    cache: CacheSettings = CacheSettings()
    indexing: IndexingSettings = IndexingSettings()


def first_given(*values: T | None, default: T) -> T:
    return next((value for value in values if value is not None), default)
