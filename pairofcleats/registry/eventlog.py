"""The lines of a diff's events: stored in the registry, or fresh from the engine."""

from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from pathlib import Path
from typing import Any, Protocol

import msgspec

from pairofcleats import jsontext
from pairofcleats.artifacts.lines import Lines
from pairofcleats.artifacts.stream import Part, checksum_of, stored_blocks
from pairofcleats.compare.hints import HINTS_VERSION, Hints
from pairofcleats.errors import PairOfCleatsError, damaged
from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent, RelationEvent
from pairofcleats.registry.node_events import translate
from pairofcleats.spool import Spool
from pairofcleats.summary import Summary

HINTS_FILE = "hints.json"

_SPILL_BYTES = 4 << 20
_ADVICE = "Compute the diff again."


class EventHead(msgspec.Struct, rename="camel", gc=False):
    """The fields by which events are filtered."""

    kind: str
    mode: str
    file: str | None = None
    before_file: str | None = None


_HEAD = msgspec.json.Decoder(EventHead)
_ANY = msgspec.json.Decoder(dict[str, Any])
_DECODERS: dict[str, msgspec.json.Decoder[Any]] = {
    "file": msgspec.json.Decoder(FileEvent),
    "chunk": msgspec.json.Decoder(ChunkEvent),
    "relation": msgspec.json.Decoder(RelationEvent),
    "limits": msgspec.json.Decoder(LimitEvent),
}


class EventLog(Protocol):
    def lines(self) -> Iterator[bytes]:
        """Each event as a line of JSON, with its line end."""

    @property
    def hints(self) -> Hints: ...


class FreshEvents:
    """Holds events until the diff is known to be whole: past a few MiB, in a temporary file."""

    def __init__(self) -> None:
        self.count = 0
        self.hints = Hints()
        self._encoder = msgspec.json.Encoder()
        self._buffer = bytearray()
        self._spilled = Spool()

    def append(self, event: Event) -> None:
        self.count += 1
        self._encoder.encode_into(event, self._buffer, -1)
        self._buffer += b"\n"
        if len(self._buffer) > _SPILL_BYTES:
            self._spilled.add(bytes(self._buffer))
            self._buffer.clear()

    def blocks(self) -> Iterator[bytes]:
        yield from self._spilled
        yield bytes(self._buffer)

    def lines(self) -> Iterator[bytes]:
        for block in self.blocks():
            yield from BytesIO(block)


class StoredEvents:
    def __init__(self, path: Path, summary: Summary) -> None:
        self._path = path
        self._summary = summary

    @property
    def hints(self) -> Hints:
        """They only order a report, so a diff that lacks them is still whole."""
        with suppress(PairOfCleatsError):
            found = jsontext.read_document(self._path.with_name(HINTS_FILE), Hints)
            if found and found.version == HINTS_VERSION:
                return found
        return Hints()

    def verify(self) -> None:
        """Check the whole file, so that no event is served from a damaged one."""
        if not self._path.is_file():
            raise damaged(self._path, "the file is missing", _ADVICE)
        if self._summary.events_checksum:
            if checksum_of(stored_blocks(Part(self._path))) != self._summary.events_checksum:
                raise damaged(self._path, "truncated or altered", _ADVICE)
            return
        lines, count = Lines(stored_blocks(Part(self._path))), 0
        try:
            for text, start, end in lines:
                parse_event(text[start:end])
                count += 1
        except jsontext.Malformed as error:
            raise damaged(f"{self._path}, line {lines.number}", str(error), _ADVICE) from None
        if count < self._summary.totals.emitted_events:
            raise damaged(self._path, "truncated", _ADVICE)

    def lines(self) -> Iterator[bytes]:
        self.verify()
        lines = Lines(stored_blocks(Part(self._path)))
        return (text[start:end] + b"\n" for text, start, end in lines)


def parse_head(line: bytes) -> EventHead:
    return jsontext.decode(line, _HEAD)


def parse_event(line: bytes) -> Event:
    family = parse_head(line).kind.partition(".")[0]
    if family not in _DECODERS:
        raise jsontext.Malformed("an event is of an unknown kind")
    decoder: msgspec.json.Decoder[Event] = _DECODERS[family]
    with suppress(jsontext.Malformed):
        event = jsontext.decode(line, decoder)
        # The Node tool's limit events fit our shape, but have their numbers under other names.
        if not isinstance(event, LimitEvent) or event.count is not None or event.detail:
            return event
    fields = translate(jsontext.decode(line, _ANY), family)
    return jsontext.decode(msgspec.json.encode(fields), decoder)
