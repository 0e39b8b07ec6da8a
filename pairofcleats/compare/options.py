"""Everything, apart from the two sides, that decides a diff's events."""

from msgspec import Struct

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
