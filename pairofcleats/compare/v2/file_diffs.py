"""Holds the diffs of all files until the last has been read, in bounded memory where it can."""

from collections.abc import Iterable

from pairofcleats.compare.files import FilePair
from pairofcleats.compare.v2.callers import Edit
from pairofcleats.compare.v2.file_diff import FileDiff
from pairofcleats.spool import Spool

_IN_MEMORY = 1000


class FileDiffs:
    """Only the `unsettled` ones have chunks that may match in another file. The rest can wait."""

    def __init__(self, diffs: Iterable[FileDiff]) -> None:
        self.unsettled: dict[str, FileDiff] = {}
        self.edits: list[Edit] = []
        self._pairs: dict[str, FilePair] = {}
        self._settled: dict[str, FileDiff | int] = {}
        self._spool = Spool()
        for diff in diffs:
            path = diff.pair.path
            self._pairs[path] = diff.pair
            self.edits += diff.edits
            diff.edits = []
            if diff.removed or diff.added:
                self.unsettled[path] = diff
            elif len(self._settled) < _IN_MEMORY:
                self._settled[path] = diff
            else:
                import pickle

                self._settled[path] = self._spool.add(pickle.dumps(diff))

    def pairs(self) -> list[FilePair]:
        return [self._pairs[path] for path in sorted(self._pairs)]

    def pop(self, path: str) -> FileDiff:
        held = self.unsettled.pop(path, None) or self._settled.pop(path)
        if isinstance(held, FileDiff):
            return held
        import pickle

        diff: FileDiff = pickle.loads(self._spool[held])
        return diff
