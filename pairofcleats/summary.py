"""The summary of a diff: what was compared, and the true count of each kind of event."""

from collections import Counter

from msgspec import UNSET, Struct, UnsetType, field
from msgspec.structs import astuple

from pairofcleats.events import KINDS, Event, LimitEvent

SUMMARY_VERSION = 1


class _Record(Struct, frozen=True, rename="camel"):
    pass


class Side(_Record, frozen=True):
    ref: str
    identity_hash: str | None = None


class FileCounts(_Record, frozen=True):
    added: int = 0
    removed: int = 0
    modified: int = 0
    renamed: int = 0


class ChunkCounts(_Record, frozen=True):
    added: int = 0
    removed: int = 0
    modified: int = 0
    moved: int = 0


class RelationCounts(_Record, frozen=True):
    edges_added: int = 0
    edges_removed: int = 0


class Limits(_Record, frozen=True):
    chunk_diff_skipped: bool = False
    reason: str | None = None


class ModeSummary(_Record, frozen=True):
    files: FileCounts = FileCounts()
    chunks: ChunkCounts = ChunkCounts()
    relations: RelationCounts = RelationCounts()
    limits: Limits = Limits()


class Totals(_Record, frozen=True):
    all_events: int = 0
    emitted_events: int = 0
    by_kind: dict[str, int] = field(default_factory=dict)


class Summary(_Record, frozen=True, kw_only=True):
    """The content of `summary.json`. The defaults admit summaries that the Node tool wrote."""

    version: int = SUMMARY_VERSION
    diff_id: str
    kind: str = "semantic-v1"
    created_at: str
    from_side: Side = field(name="from")
    to_side: Side = field(name="to")
    modes: tuple[str, ...]
    modes_summary: dict[str, ModeSummary] = field(default_factory=dict)
    truncated: bool = False
    totals: Totals = field(default_factory=Totals)
    unverified_files: int = 0
    events_checksum: str | None = None
    unknown_file_modes: bool | UnsetType = UNSET


def adds_up(summary: Summary) -> bool:
    """Whether the counts by mode, the counts by kind and the totals agree."""
    modes, totals = summary.modes_summary.values(), summary.totals
    rows = [(*astuple(m.files), *astuple(m.chunks), *astuple(m.relations)) for m in modes]
    *changes, skips = (totals.by_kind.get(kind, 0) for kind in KINDS)
    return (
        summary.modes_summary.keys() == set(summary.modes)
        and [sum(column) for column in zip(*rows, strict=True)] == changes
        and any(mode.limits.chunk_diff_skipped for mode in modes) == bool(skips)
        and sum(changes) + skips == totals.all_events
        and summary.truncated == (totals.emitted_events < totals.all_events)
    )


class Tally:
    """Counts events as they stream by, those past `--max-events` too."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, str]] = Counter()
        self._first_skip: dict[str, str] = {}

    def add(self, event: Event) -> None:
        self._counts[event.mode, event.kind] += 1
        if isinstance(event, LimitEvent):
            self._first_skip.setdefault(event.mode, event.reason)

    def of_mode(self, mode: str) -> ModeSummary:
        def counts(family: str) -> list[int]:
            return [self._counts[mode, kind] for kind in KINDS if kind.startswith(family)]

        return ModeSummary(
            FileCounts(*counts("file.")),
            ChunkCounts(*counts("chunk.")),
            RelationCounts(*counts("relation.")),
            Limits(mode in self._first_skip, self._first_skip.get(mode)),
        )

    def totals(self, emitted: int) -> Totals:
        by_kind: Counter[str] = Counter()
        for (_, kind), count in self._counts.items():
            by_kind[kind] += count
        return Totals(by_kind.total(), emitted, dict(sorted(by_kind.items())))
