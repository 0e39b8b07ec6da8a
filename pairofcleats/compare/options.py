"""Everything, apart from the two sides, that decides a diff's events."""

from msgspec import Struct

from pairofcleats.errors import InvalidRequest

V1, V2 = "semantic-v1", "semantic-v2"


class Options(Struct, frozen=True, kw_only=True):
    """A limit of None is no limit."""

    algorithm: str
    detect_renames: bool
    include_relations: bool
    max_changed_files: int | None
    max_chunks_per_file: int | None
    max_events: int | None
    all_files: bool = False
    ignore_cosmetic: bool = False
    paths: tuple[str, ...] = ()


def require_algorithm(name: str) -> str:
    if name not in (V1, V2):
        raise InvalidRequest(f'Unknown --algorithm "{name}". Choose {V1} or {V2}.')
    return name


UNLIMITED = Options(
    algorithm=V2,
    detect_renames=True,
    include_relations=True,
    max_changed_files=None,
    max_chunks_per_file=None,
    max_events=None,
)
