"""The events of a diff. Each encodes to one line of `events.jsonl`."""

from msgspec import Struct

from pairofcleats.model import Range

KINDS = (
    "file.added",
    "file.removed",
    "file.modified",
    "file.renamed",
    "chunk.added",
    "chunk.removed",
    "chunk.modified",
    "chunk.moved",
    "relation.added",
    "relation.removed",
    "limits.chunkDiffSkipped",
)
# The `changes` of a symbol that leave what it does alone.
COSMETIC = ("doc", "format")


class _Record(Struct, frozen=True, gc=False, rename="camel", omit_defaults=True):
    pass


class FileState(_Record, frozen=True, kw_only=True):
    hash: str | None
    size: int | None
    ext: str | None
    git_mode: str | None = None


class ChunkState(_Record, frozen=True, kw_only=True):
    chunk_id: str | None
    kind: str | None
    name: str | None
    signature: str | None
    range: Range


class Origin(_Record, frozen=True, kw_only=True):
    """Another symbol, on the side that has the code in question."""

    file: str
    name: str
    signature: str | None
    line: int


class DependencyState(_Record, frozen=True, kw_only=True):
    version: str
    scope: str


class FileEvent(_Record, frozen=True, kw_only=True):
    """A file was added, removed, modified or renamed. `file` is the newer path."""

    kind: str
    mode: str
    file: str
    before_file: str | None = None
    similarity: float | None = None
    before: FileState | None
    after: FileState | None


class ChunkEvent(_Record, frozen=True, kw_only=True):
    """A symbol or section was added, removed, modified or moved.

    An added function may be `extracted_from` its callers. A removed one may be `inlined_into`
    them, or be a copy that was `merged_into` one that moved.
    """

    kind: str
    mode: str
    file: str
    before_file: str | None = None
    logical_key: str
    changes: tuple[str, ...] = ()
    before: ChunkState | None
    after: ChunkState | None
    extracted_from: tuple[Origin, ...] = ()
    inlined_into: tuple[Origin, ...] = ()
    merged_into: Origin | None = None


class RelationEvent(_Record, frozen=True, kw_only=True):
    """An edge appeared or disappeared. `from_key` is a logical key, or empty for the file.

    A `depends` edge has `before` and `after` for each side on which the dependency exists.
    """

    kind: str
    mode: str
    file: str
    from_key: str
    to_key: str
    type: str
    before: DependencyState | None = None
    after: DependencyState | None = None


class LimitEvent(_Record, frozen=True, kw_only=True):
    """Chunks were not compared: those of `file`, or of the whole mode if it is None.

    `lines` and `before_lines` are the first and last line of each stretch that does not parse.
    """

    kind: str
    mode: str
    file: str | None
    reason: str
    count: int | None = None
    limit: int | None = None
    detail: str | None = None
    lines: tuple[tuple[int, int], ...] = ()
    before_lines: tuple[tuple[int, int], ...] = ()


Event = FileEvent | ChunkEvent | RelationEvent | LimitEvent
