"""The canonical inputs of a diff, from which its id follows."""

from collections.abc import Sequence

from msgspec import UNSET, Struct, UnsetType, field

from pairofcleats import jsontext
from pairofcleats.compare.options import Options
from pairofcleats.versions.version import Version

INPUTS_VERSION = 1

_IMPLIED_MAX_EVENTS = 20_000


class _Record(Struct, frozen=True, rename="camel", omit_defaults=True):
    pass


class Endpoint(_Record, frozen=True):
    ref: str
    identity_hash: str
    type: str
    snapshot_id: str | None = None
    build_id_by_mode: dict[str, str] | None = None
    path_hash: str | None = None
    reread_with: str | None = None


class StoredEndpoint(_Record, frozen=True):
    """A side as either tool stores it. The Node tool has one `build_id` for all modes."""

    ref: str
    snapshot_id: str | None = None
    build_id: str | None = None
    build_id_by_mode: dict[str, str] = field(default_factory=dict)

    @property
    def lasting_ref(self) -> str:
        """`latest` and tags move, but what they named then may still be there."""
        if self.snapshot_id:
            return f"snap:{self.snapshot_id}"
        builds = {self.build_id, *self.build_id_by_mode.values()} - {None}
        return f"build:{builds.pop()}" if self.ref == "latest" and len(builds) == 1 else self.ref

    def had_builds(self, by_mode: dict[str, str]) -> bool:
        """Whether these are known to be the builds that were compared."""
        if self.build_id:
            return set(by_mode.values()) == {self.build_id}
        if self.build_id_by_mode:
            return by_mode == self.build_id_by_mode
        return self.lasting_ref != "latest"


class StoredEndpoints(_Record, frozen=True):
    from_side: StoredEndpoint = field(name="from")
    to_side: StoredEndpoint = field(name="to")


class _Options(_Record, frozen=True):
    """An option with a default is left out while it has it, so adding one changes no id."""

    detect_renames: bool
    include_relations: bool
    max_changed_files: int | None
    max_chunks_per_file: int | None
    max_events: int | UnsetType | None = UNSET
    all_files: bool = False
    ignore_cosmetic: bool = False
    paths: tuple[str, ...] = ()


class Inputs(_Record, frozen=True, kw_only=True):
    version: int
    kind: str
    from_side: Endpoint = field(name="from")
    to_side: Endpoint = field(name="to")
    modes: tuple[str, ...]
    options: _Options

    @property
    def diff_id(self) -> str:
        return f"diff_{jsontext.digest(self)[:16]}"


def make_inputs(before: Version, after: Version, modes: Sequence[str], options: Options) -> Inputs:
    return Inputs(
        version=INPUTS_VERSION,
        kind=options.algorithm,
        from_side=_endpoint(before),
        to_side=_endpoint(after),
        modes=tuple(modes),
        options=_Options(
            detect_renames=options.detect_renames,
            include_relations=options.include_relations,
            max_changed_files=options.max_changed_files,
            max_chunks_per_file=options.max_chunks_per_file,
            max_events=UNSET if options.max_events == _IMPLIED_MAX_EVENTS else options.max_events,
            all_files=options.all_files,
            ignore_cosmetic=options.ignore_cosmetic,
            paths=options.paths,
        ),
    )


def _endpoint(version: Version) -> Endpoint:
    identity = version.identity
    return Endpoint(
        version.ref,
        version.identity_hash,
        identity.type,
        identity.snapshot_id,
        identity.build_id_by_mode or None,
        identity.path_hash,
        version.reread_with,
    )
