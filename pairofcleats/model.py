"""What an index holds, and the protocol through which the diff reads one."""

from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple, Protocol

from msgspec import Struct

from pairofcleats.errors import InvalidRequest

MODES = ("code", "prose", "extracted-prose", "records")


def parse_modes(modes: str | Iterable[str]) -> tuple[str, ...]:
    """Known modes in mode order, from names or comma-separated lists of them."""
    lists = [modes] if isinstance(modes, str) else modes
    names = {name.strip().lower() for text in lists for name in text.split(",")} - {""}
    unknown = sorted(names - set(MODES))
    if unknown or not names:
        problem = f'Unknown mode "{unknown[0]}"' if unknown else "The list of modes is empty"
        raise InvalidRequest(f"{problem}. Choose from {', '.join(MODES)}.")
    return tuple(mode for mode in MODES if mode in names)


class File(Struct, frozen=True, gc=False):
    path: str
    hash: str | None = None
    hash_algorithm: str | None = None
    size: int | None = None
    ext: str | None = None


class Range(Struct, frozen=True, gc=False, rename="camel"):
    """Offsets count UTF-16 code units from 0, the end excluded. Lines count from 1."""

    start: int
    end: int
    start_line: int | None = None
    end_line: int | None = None


class Edge(NamedTuple):
    type: str
    to: str


class Chunk(Struct, frozen=True, gc=False):
    """A symbol, a section or another named span of a file."""

    kind: str | None
    name: str | None
    range: Range
    chunk_id: str | None = None
    signature: str | None = None
    segment_id: str = ""
    modifiers: tuple[str, ...] = ()
    params: tuple[str, ...] = ()
    span_hash: str | None = None
    edges: tuple[Edge, ...] = ()


class Outline(Struct, frozen=True):
    """What an index knows of one file's content."""

    chunks: Sequence[Chunk] = ()


class IndexReader(Protocol):
    """One mode of one version of an index."""

    def seals(self) -> Set[str]:
        """Digests that each vouch for a group of files and their outlines.

        Two readers with a seal in common agree on its files, so neither has to read them.
        """

    def files(self, skip: Set[str]) -> Sequence[File]:
        """Every file, except those under the seals in `skip`."""

    def outlines(self, files: Sequence[File]) -> Iterator[Outline]:
        """The outline of each of `files`, in their order."""
