"""`diffs/manifest.json`. The diff folders are the truth; the manifest is a quick list of them."""

import re
from pathlib import Path

import msgspec
from msgspec import Struct, field

from pairofcleats import jsontext
from pairofcleats.cache import clock
from pairofcleats.errors import CorruptIndex, PairOfCleatsError, damaged
from pairofcleats.jsontext import Json, require_version
from pairofcleats.summary import SUMMARY_VERSION, Summary, adds_up

MANIFEST_VERSION = 1
DIFF_ID = re.compile(r"diff_[A-Za-z0-9._-]{1,200}")
DIFF_FILES = ("inputs.json", "summary.json", "events.jsonl")
_SIDES = ("from", "to")
_NODE_TOOLS_REFS = ("latest", "build:", "snap:", "tag:")


class DiffCounts(Struct, frozen=True, rename="camel"):
    files_changed: int
    chunks_changed: int


class DiffEntry(Struct, frozen=True, kw_only=True, rename="camel"):
    """A stored diff, as `index diff list` shows it."""

    diff_id: str
    created_at: str
    modes: tuple[str, ...]
    from_ref: str = field(name="from")
    to_ref: str = field(name="to")
    summary: DiffCounts


def _entry_of(summary: Summary) -> DiffEntry:
    modes = summary.modes_summary.values()
    return DiffEntry(
        diff_id=summary.diff_id,
        created_at=summary.created_at,
        modes=summary.modes,
        from_ref=summary.from_side.ref,
        to_ref=summary.to_side.ref,
        summary=DiffCounts(
            sum(sum(msgspec.structs.astuple(mode.files)) for mode in modes),
            sum(sum(msgspec.structs.astuple(mode.chunks)) for mode in modes),
        ),
    )


class Manifest:
    """The stored manifest, brought in line with the folders. Unknown fields are kept."""

    def __init__(self, root: Path) -> None:
        self.path = root / "manifest.json"
        try:
            self._document = jsontext.read_document(self.path, Json) or {}
        except CorruptIndex:
            self._document = {}
        require_version(self._document, MANIFEST_VERSION, self.path)
        stored = self._document.get("diffs")
        self._records: dict[str, Json] = {}
        self._entries: dict[str, DiffEntry] = {}
        for folder in root.glob("diff_*"):
            if is_whole(folder):
                self._adopt(folder, stored.get(folder.name) if isinstance(stored, dict) else None)
        self.is_stale = self._records != stored and (bool(self._records) or self.path.exists())

    @property
    def entries(self) -> list[DiffEntry]:
        """Newest first."""
        return sorted(
            self._entries.values(), key=lambda e: (-clock.seconds(e.created_at), e.diff_id)
        )

    def add(self, summary: Summary) -> None:
        self._entries[summary.diff_id] = entry = _entry_of(summary)
        self._records[summary.diff_id] = _shareable(entry_record(entry))

    def remove(self, diff_id: str) -> None:
        del self._entries[diff_id], self._records[diff_id]

    def encode(self) -> bytes:
        diffs = {entry.diff_id: self._records[entry.diff_id] for entry in self.entries}
        ours = {"version": MANIFEST_VERSION, "updatedAt": clock.timestamp(), "diffs": diffs}
        return jsontext.pretty(self._document | ours)

    def _adopt(self, folder: Path, record: object) -> None:
        try:
            entry = msgspec.convert(_with_plain_sides(record), DiffEntry)
        except msgspec.ValidationError:
            entry = None
        if entry is None or entry.diff_id != folder.name:
            # The Node tool's entries have no counts, so they come here too, and stay as they are.
            known = record if isinstance(record, dict) and "diffId" not in record else {}
            try:
                entry = _entry_of(read_summary(folder, known)[0])
            except PairOfCleatsError:
                return
            record = known or entry_record(entry)
        assert isinstance(record, dict)
        self._entries[folder.name], self._records[folder.name] = entry, _shareable(record)


def entry_record(entry: DiffEntry) -> Json:
    """The entry as JSON, with `id` beside `diffId` because the Node tool keys on that."""
    fields: Json = msgspec.json.decode(msgspec.json.encode(entry))
    return {"diffId": entry.diff_id, "id": entry.diff_id} | fields


def _shareable(record: Json) -> Json:
    """The Node tool stops at a side that it cannot parse, but passes an object with no `ref`."""
    ours = {key: record[key] for key in _SIDES if isinstance(record.get(key), str)}
    hidden = {key: ref for key, ref in ours.items() if not ref.startswith(_NODE_TOOLS_REFS)}
    return record | {key: {"source": ref} for key, ref in hidden.items()}


def _with_plain_sides(record: object) -> object:
    if not isinstance(record, dict):
        return record
    wrapped = (key for key in _SIDES if isinstance(record.get(key), dict))
    return record | {key: record[key].get("source") for key in wrapped}


def is_whole(folder: Path) -> bool:
    return bool(DIFF_ID.fullmatch(folder.name)) and all((folder / f).is_file() for f in DIFF_FILES)


def read_summary(folder: Path, fallback: Json | None = None) -> tuple[Summary, Json]:
    """A stored summary, typed and as it stands."""
    path = folder / "summary.json"
    document = (jsontext.read_document(path, Json) or {}) | {"diffId": folder.name}
    require_version(document, SUMMARY_VERSION, path)
    try:
        summary = msgspec.convert((fallback or {}) | document, Summary)
    except msgspec.ValidationError as error:
        raise damaged(path, str(error), "Compute the diff again.") from None
    # The Node tool's summaries, which have no checksum, leave counts out.
    if summary.events_checksum and not adds_up(summary):
        raise damaged(path, "its counts do not add up", "Compute the diff again.")
    return summary, document
