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
    )
