"""Events as lines that stay the same when code only shifts: no times, ids or offsets."""

from collections.abc import Iterable, Iterator

from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent
from pairofcleats.report import wording


def stable_lines(events: Iterable[Event]) -> Iterator[str]:
    for event in events:
        if isinstance(event, LimitEvent):
            details = [event.reason]
        elif isinstance(event, FileEvent):
            details = [f"from {event.before_file}"] if event.before_file else []
            details.append(wording.mode_change(event))
        elif isinstance(event, ChunkEvent):
            details = [
                wording.name_of(event),
                f"from {event.before_file}" if event.before_file else "",
                f"({', '.join(event.changes)})" if event.changes else "",
                " -> ".join(wording.signatures(event) or ()),
            ]
        else:
            source = wording.name_in(event.from_key) if event.from_key else ""
            details = [source, event.type, event.to_key, wording.version_ranges(event)]
        yield " ".join(filter(None, [event.kind, event.file or event.mode, *details]))
