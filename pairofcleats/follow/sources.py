"""The text and the outline of any version of a file. Each is read when it is first needed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from pairofcleats.extract.text import clean_text, outlined_text
from pairofcleats.git.blobs import Blob
from pairofcleats.git.filters import Filter, has_programs
from pairofcleats.git.trees import CommitTree, Entry
from pairofcleats.languages import catalog
from pairofcleats.model import Outline
from pairofcleats.versions.parsing import language_for
from pairofcleats.versions.workspace import Workspace

_BLOBS_KEPT = 64
_OUTLINES_KEPT = 256
# Up to `_FEW` files go to one worker, a handful at a time: a second takes longer to start.
_FEW, _HANDFUL = 24, 4


class _Blobs(CommitTree):
    """Reads through one open process, and also serves texts that git does not have."""

    def __init__(self, workspace: Workspace, read: Callable[[str], Blob]) -> None:
        super().__init__(workspace.repository, None)
        self.made: dict[str, Blob] = {}
        self._read = lru_cache(_BLOBS_KEPT)(read)
        self._restores = has_programs(workspace.repository)

    def blobs(self, entries: Sequence[Entry]) -> Iterator[Blob]:
        for entry in entries:
            if entry.id in self.made:
                yield self.made[entry.id]
            elif self._restores and self.filters([entry]):
                yield from super().blobs([entry])
            else:
                yield self._read(entry.id)

    def filters(self, entries: Sequence[Entry]) -> dict[str, Filter]:
        return super().filters([entry for entry in entries if entry.id not in self.made])


class Sources:
    """Every version of a file is read in the language that the commit `tip` gives it."""

    def __init__(self, workspace: Workspace, tip: str, read: Callable[[str], Blob]) -> None:
        self.git = workspace.repository
        self.tip = CommitTree(self.git, tip)
        self._workspace = workspace
        self._blobs = _Blobs(workspace, read)
        self._outlines: dict[Entry, Outline] = {}

    def code_among(self, entries: Iterable[Entry]) -> list[Entry]:
        """Those that are code and are not excluded, each with its language."""
        records = [e.record for e in entries if not self._workspace.is_excluded(e.name)]
        marked = self._workspace.languages.marked(self.tip, records)
        found = (Entry.parse(marked.get(record, record)) for record in records)
        return [entry for entry in found if catalog.is_code(language_for(entry))]

    def text(self, entry: Entry | None) -> bytes:
        """Empty if there is no file, or if it is not text."""
        data = entry and next(self._blobs.blobs([entry])).data
        return clean_text(data or b"", is_source=True) or b""

    def outlined_text(self, entry: Entry) -> bytes:
        """The text that the lines of its outline count in."""
        return outlined_text(self.outline(entry), next(self._blobs.blobs([entry])).data).encode()

    def outline(self, entry: Entry) -> Outline:
        return self.outlines([entry])[0]

    def outlines(self, entries: Sequence[Entry]) -> list[Outline]:
        found = {entry: self._outlines[entry] for entry in entries if entry in self._outlines}
        new = [entry for entry in entries if entry not in found]
        size = _HANDFUL if len(new) <= _FEW else len(new)
        for some in (new[at : at + size] for at in range(0, len(new), size)):
            read = self._workspace.parser.read(self._blobs, some)
            found |= {entry: outline for entry, (_, outline) in zip(some, read, strict=True)}
        if len(self._outlines) > _OUTLINES_KEPT:
            self._outlines.clear()
        self._outlines |= found
        return [found[entry] for entry in entries]

    def outline_of(self, text: bytes, like: Entry) -> Outline:
        """Of a text that stands in for a file."""
        blob = Blob.of(text)
        entry = like._replace(id=f"excerpt-{blob.sha256}")
        self._blobs.made = {entry.id: blob}
        return self.outline(entry)
