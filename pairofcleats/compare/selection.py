"""Chooses events by path."""

from collections.abc import Sequence
from typing import Protocol

from pairofcleats.pathspec import Pathspec


class Located(Protocol):
    @property
    def kind(self) -> str: ...
    @property
    def file(self) -> str | None: ...


class PathFilter:
    """Sees both paths of whatever was renamed or moved. Call it on each event, in order."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self._matches = Pathspec(patterns)
        self._renamed_to: str | None = None

    def __call__(self, event: Located) -> bool:
        if event.file is None or event.file == self._renamed_to or self._matches(event.file):
            return True
        origin = getattr(event, "before_file", None)
        if origin and self._matches(origin):
            if event.kind == "file.renamed":
                self._renamed_to = event.file
            return True
        return False
