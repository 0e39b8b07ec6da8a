"""A diff as every report shows it: in sections, the most important first."""

from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec import Struct, field

from pairofcleats.events import ChunkEvent, FileEvent, LimitEvent, RelationEvent
from pairofcleats.findings import Finding, Impacts
from pairofcleats.report.patch import Patches
from pairofcleats.summary import Summary

# The sections on the API, and then those of files. The first two need the rules of `check`.
BREAKING, DOUBTFUL, GONE, RESHAPED, NEW = "breaking", "doubtful", "gone", "reshaped", "new"
MACHINE = "machine"


class Row(Struct, eq=False):
    """One line of a report: a symbol, several that are folded, or only findings.

    `fold` says what the `folded` ones have in common: they are `members` of `event`, all of a file
    that was `added` or `removed`, `cosmetic`, `shifted` in their file, or written by a `machine`.
    `edges` are the calls and imports that the symbol gained or lost. `modifiers` are those that
    it lost, and those that it gained.
    """

    event: ChunkEvent | None = None
    fold: str = ""
    folded: Sequence[ChunkEvent] = ()
    edges: Sequence[RelationEvent] = ()
    findings: list[Finding] = field(default_factory=list)
    modifiers: tuple[Sequence[str], Sequence[str]] = ((), ())


class ChangedFile(Struct, eq=False):
    """With no `path`, it stands for a whole mode. `edges` are those that no row has."""

    path: str | None
    mode: str
    role: str
    event: FileEvent | None = None
    limits: list[LimitEvent] = field(default_factory=list)
    edges: list[RelationEvent] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # Its imports changed in something other than the modules that they name.
    other_imports: bool = False

    @property
    def former_path(self) -> str | None:
        return self.event.before_file if self.event else None


class Section(Struct):
    """One on the API has `rows`, and any other has `files`. No symbol is listed twice."""

    key: str
    rows: list[Row] = field(default_factory=list)
    files: list[ChangedFile] = field(default_factory=list)


class Review(Struct):
    """It `is_checked` if the rules of `check` decided what is API, and what breaks it."""

    summary: Summary
    names: tuple[str, str]
    sections: list[Section]
    is_checked: bool = False
    patches: Patches = field(default_factory=dict)
    impacts: Impacts = field(default_factory=dict)

    @property
    def id(self) -> str:
        """Nothing for uncommitted files, whose diff has an id that cannot be looked up."""
        refs = {self.summary.from_side.ref, self.summary.to_side.ref}
        return self.summary.diff_id * refs.isdisjoint(("worktree", "staged", "files"))

    @property
    def files(self) -> Iterator[ChangedFile]:
        return (file for section in self.sections for file in section.files)

    @property
    def rows(self) -> Iterator[Row]:
        for section in self.sections:
            yield from section.rows
            yield from (row for file in section.files for row in file.rows)

    def counts(self) -> Counter[str]:
        """By kind of event, what has a line of its own. The key `folded` counts the rest."""
        counts = Counter(file.event.kind for file in self.files if file.event)
        for row in self.rows:
            counts.update([row.event.kind] if row.event else ())
            counts["folded"] += len(row.folded)
        return counts
