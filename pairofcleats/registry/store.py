"""The diff registry. A diff appears and disappears whole, by the rename of its folder."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import msgspec

from pairofcleats import jsontext
from pairofcleats.cache.durable import move_all, staging, sync_folder, write_file
from pairofcleats.cache.lock import index_lock
from pairofcleats.cache.retention import Verdict, by_rank_and_age
from pairofcleats.compare.hints import Hints
from pairofcleats.errors import CorruptIndex, InvalidRequest, NotFound, PairOfCleatsError
from pairofcleats.jsontext import Json
from pairofcleats.registry.eventlog import HINTS_FILE, FreshEvents, StoredEvents
from pairofcleats.registry.inputs import Inputs, StoredEndpoint, StoredEndpoints
from pairofcleats.registry.manifest import (
    DIFF_ID,
    DiffEntry,
    Manifest,
    is_whole,
    read_summary,
)
from pairofcleats.summary import Summary


class StoredDiff(msgspec.Struct, frozen=True):
    summary: Summary
    document: Json
    events: StoredEvents


class Registry:
    def __init__(self, cache: Path, wait_ms: int = 0) -> None:
        self._cache = cache
        self._root = cache / "diffs"
        self._wait_ms = wait_ms

    def entries(self) -> list[DiffEntry]:
        """The whole diffs, newest first. A manifest that says otherwise is repaired."""
        manifest = Manifest(self._root)
        if manifest.is_stale:
            # Reading must work on a cache that is locked or read-only, so the repair may fail.
            with suppress(PairOfCleatsError), index_lock(self._cache, wait_ms=0):
                self._commit(Manifest(self._root))
        return manifest.entries

    def find(self, prefix: str) -> StoredDiff:
        """The diff with this id, or the only one whose id starts so. `diff_` may be left out."""
        wanted = "diff_" + prefix.strip().removeprefix("diff_")
        if not DIFF_ID.fullmatch(wanted):
            raise InvalidRequest(f'"{prefix}" is not a diff id. `index diff list` shows the ids.')
        ids = sorted(folder.name for folder in self._root.glob(f"{wanted}*"))
        if not ids:
            raise NotFound(
                f"There is no {wanted} in {self._root}. `index diff list` shows the ids."
            )
        if len(ids) > 1 and wanted not in ids:
            some = ", ".join(ids[:5])
            raise InvalidRequest(
                f'"{prefix}" matches {len(ids)} diffs ({some}). Give more of the id.'
            )
        return self._load(self._root / ids[0])

    def endpoints(self, diff_id: str) -> list[StoredEndpoint]:
        """The two sides of a diff of either tool, or none if they cannot be read."""
        with suppress(CorruptIndex):
            path = self._root / diff_id / "inputs.json"
            if ends := jsontext.read_document(path, StoredEndpoints):
                return [ends.from_side, ends.to_side]
        return []

    def reuse(self, inputs: Inputs) -> StoredDiff | None:
        diff = self._lookup(inputs)
        if diff:
            self.entries()  # Its publisher may have died before it was listed.
        return diff

    def _lookup(self, inputs: Inputs) -> StoredDiff | None:
        """The stored diff of these inputs. A damaged one counts as absent, and gets replaced."""
        folder = self._root / inputs.diff_id
        try:
            stored = jsontext.read_document(folder / "inputs.json", Json)
            if stored is None:
                return None
            if jsontext.canonical(stored) != jsontext.canonical(inputs):
                raise PairOfCleatsError(
                    f"diffId collision: {folder} holds a diff of other inputs. "
                    "Delete that folder from the cache, and run again."
                )
            diff = self._load(folder)
            diff.events.verify()
        except CorruptIndex:
            return None
        return diff

    def publish(self, inputs: Inputs, summary: Summary, events: FreshEvents) -> StoredDiff | None:
        """Store a diff. If another process has done so meanwhile, keep that one and return it."""
        with index_lock(self._cache, self._wait_ms):
            if rival := self._lookup(inputs):
                return rival
            manifest = Manifest(self._root)
            manifest.add(summary)
            files: dict[str, Iterable[bytes]] = {
                "inputs.json": [jsontext.pretty(inputs)],
                "summary.json": [jsontext.pretty(summary)],
                "events.jsonl": events.blocks(),
            }
            if events.hints != Hints():
                files[HINTS_FILE] = [jsontext.canonical(events.hints)]
            self._commit(manifest, remove=[summary.diff_id], add={summary.diff_id: files})
        return None

    def prune(
        self, max_diffs: int, retain_days: float, *, dry_run: bool
    ) -> dict[DiffEntry, Verdict]:
        """Remove the diffs that are neither among the newest nor young enough."""

        def judge(manifest: Manifest) -> dict[DiffEntry, Verdict]:
            return {
                entry: by_rank_and_age(rank, entry.created_at, max_diffs, retain_days)
                for rank, entry in enumerate(manifest.entries)
            }

        if dry_run or not self._root.is_dir():
            return judge(Manifest(self._root))
        with index_lock(self._cache, self._wait_ms):
            manifest = Manifest(self._root)
            verdicts = judge(manifest)
            removed = [entry.diff_id for entry, verdict in verdicts.items() if not verdict.keeps]
            for diff_id in removed:
                manifest.remove(diff_id)
            broken = [f.name for f in self._root.glob("diff_*") if f.is_dir() and not is_whole(f)]
            self._commit(manifest, remove=removed + broken)
        return verdicts

    def _load(self, folder: Path) -> StoredDiff:
        summary, document = read_summary(folder)
        return StoredDiff(summary, document, StoredEvents(folder / "events.jsonl", summary))

    def _commit(
        self,
        manifest: Manifest,
        remove: Sequence[str] = (),
        add: dict[str, dict[str, Iterable[bytes]]] | None = None,
    ) -> None:
        """Write everything aside first, so that a full disk leaves the registry as it was."""
        root = self._root
        with staging(root) as scratch:
            moves = [(root / id, scratch / f"old-{id}") for id in remove if (root / id).exists()]
            for id, files in (add or {}).items():
                (scratch / id).mkdir()
                for name, blocks in files.items():
                    write_file(scratch / id / name, blocks)
                sync_folder(scratch / id)
                moves.append((scratch / id, root / id))
            write_file(scratch / "manifest.json", [manifest.encode()])
            move_all([*moves, (scratch / "manifest.json", manifest.path)])
