"""Reads from a diff's events where each file and symbol went."""

from collections.abc import Iterable

from pairofcleats.events import ChunkEvent, Event, FileEvent

Location = tuple[str, str]


class Trail:
    def __init__(self, events: Iterable[Event]) -> None:
        self._went: dict[Location, Location | None] = {}
        for event in events:
            if isinstance(event, FileEvent) and event.before:
                source = event.before_file or event.file, ""
                self._went[source] = (event.file, "") if event.after else None
            elif isinstance(event, ChunkEvent) and event.before and event.before.name:
                source = event.before_file or event.file, event.before.name
                self._went[source] = (event.file, event.after.name or "") if event.after else None

    def destination(self, path: str, name: str) -> Location | None:
        """A symbol with no event of its own went with its parent. No name stands for the file."""
        stem, tail = name, ""
        while stem and (path, stem) not in self._went:
            stem, _, own = stem.rpartition(".")
            tail = f"{own}.{tail}" if tail else own
        home = self._went.get((path, stem), (path, stem))
        return home and (home[0], ".".join(filter(None, (home[1], tail))))
