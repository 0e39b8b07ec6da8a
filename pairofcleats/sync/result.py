"""What `sync`, `search` and `history` return. This module needs none of the extra's packages."""

from msgspec import Struct


class SyncResult(Struct, frozen=True, kw_only=True, rename="camel"):
    """`embedded` and `reused` count the distinct texts of the added and changed files."""

    version: int
    ref: str
    commit: str | None
    model: str
    files_added: int = 0
    files_changed: int = 0
    files_removed: int = 0
    chunks_opened: int = 0
    chunks_closed: int = 0
    embedded: int = 0
    reused: int = 0
    versions_dropped: int = 0


class SearchHit(Struct, frozen=True, kw_only=True, rename="camel"):
    """`snippet_lines` has the number of each line of `snippet`, or none if they are not known."""

    file: str
    name: str
    start_line: int
    end_line: int
    score: float
    snippet: str
    snippet_lines: tuple[int, ...] = ()


class HistoryEntry(Struct, frozen=True, kw_only=True, rename="camel"):
    """`change` is `added`, `changed`, `renamed`, `moved`, `removed`, `present` or `absent`.

    The last two stand for `added` and `removed` where there is no ancestor to compare with.
    Entries with one `track` are of one symbol. `compared_with` names the other version, unless that
    is the ancestor just before. `order` is `ancestry`, `diverged` or `unknown`.
    """

    version: int
    ref: str
    commit: str | None
    synced_at: str
    change: str
    changes: tuple[str, ...]
    file: str
    name: str
    line: int
    before_file: str | None
    before_name: str | None
    signature: str | None = None
    track: int = 1
    compared_with: str | None = None
    order: str = "ancestry"
