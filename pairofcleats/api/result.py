"""A diff, computed or read back."""

from collections.abc import Iterable, Iterator
from typing import Any

from pairofcleats.api.arguments import as_list
from pairofcleats.compare.hints import Hints
from pairofcleats.compare.selection import PathFilter
from pairofcleats.errors import InvalidRequest
from pairofcleats.events import KINDS, Event
from pairofcleats.registry.eventlog import EventLog, parse_event, parse_head
from pairofcleats.registry.store import StoredDiff
from pairofcleats.summary import Summary

Filter = str | Iterable[str]


class Diff:
    """A summary and its events.

    `persisted` says that the diff is in the registry, `reused` that it was there already.
    """

    __slots__ = ("_document", "_log", "persisted", "reused", "summary")

    def __init__(
        self,
        summary: Summary,
        document: dict[str, Any],
        log: EventLog,
        *,
        persisted: bool,
        reused: bool,
    ) -> None:
        self.summary = summary
        self.persisted = persisted
        self.reused = reused
        self._document = document
        self._log = log

    def __repr__(self) -> str:
        return f"<Diff {self.id}: {self.summary.totals.all_events} events>"

    @property
    def id(self) -> str:
        return self.summary.diff_id

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._document | {"persisted": self.persisted, "reused": self.reused}

    def events(self, *, kinds: Filter = (), paths: Filter = ()) -> Iterator[Event]:
        """The events in order, optionally only those of some kinds or paths.

        A kind is a whole one (`chunk.added`) or a family (`chunk`). A path is a file, a folder or a
        glob, and may match the older or the newer path. A mode-wide limit event matches any path.
        """
        return map(parse_event, self.lines(kinds=kinds, paths=paths))

    def lines(self, *, kinds: Filter = (), paths: Filter = ()) -> Iterator[bytes]:
        """The same events as lines of JSON: what `--compact` prints."""
        wanted = _expand_kinds(kinds)
        patterns = as_list(paths)
        if not wanted and not patterns:
            return self._log.lines()
        in_paths = PathFilter(patterns)

        def keep(line: bytes) -> bool:
            head = parse_head(line)
            return in_paths(head) and (not wanted or head.kind in wanted)

        return filter(keep, self._log.lines())


def hints_of(diff: Diff) -> Hints:
    return diff._log.hints


def reused(stored: StoredDiff) -> Diff:
    return Diff(stored.summary, stored.document, stored.events, persisted=True, reused=True)


def _expand_kinds(kinds: Filter) -> set[str]:
    expanded: set[str] = set()
    for names in as_list(kinds):
        for name in names.split(","):
            stem = name.strip().removesuffix("*").removesuffix(".")
            found = [kind for kind in KINDS if stem in (kind, kind.partition(".")[0])]
            if not found:
                raise InvalidRequest(f'Unknown kind "{name}". Choose from {", ".join(KINDS)}.')
            expanded.update(found)
    return expanded
