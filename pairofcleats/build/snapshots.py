"""Snapshots: lasting names for builds. The folders are the truth, and the manifest lists them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct, structs

from pairofcleats import jsontext
from pairofcleats.cache import clock
from pairofcleats.cache.durable import move_all, replace_file, staging, sync_folder, write_file
from pairofcleats.errors import CorruptIndex, InvalidRequest, NotFound
from pairofcleats.jsontext import Json
from pairofcleats.versions.pointers import read_build_state
from pairofcleats.versions.refs import parse_ref
from pairofcleats.versions.stored import StoredIndex

SNAPSHOTS_VERSION = 1


class Snapshot(Struct, frozen=True, kw_only=True, rename="camel"):
    snapshot_id: str
    created_at: str = ""
    kind: str = "pointer"
    tags: tuple[str, ...] = ()
    label: str | None = None
    has_frozen: bool = False


class Snapshots:
    """Make one under the index lock to change anything."""

    def __init__(self, cache: Path) -> None:
        self._cache = cache
        self.root = cache / "snapshots"
        self._manifest: Json = {}
        with suppress(CorruptIndex):
            self._manifest = jsontext.read_document(self.root / "manifest.json", Json) or {}
        jsontext.require_version(self._manifest, SNAPSHOTS_VERSION, self.root / "manifest.json")
        listed = self._manifest.get("snapshots")
        self._listed: Json = listed if isinstance(listed, dict) else {}
        folders = {path.parent.name for path in self.root.glob("snap-*/snapshot.json")}
        # The manifest's order, newest first, breaks ties. What it lacks came after it was written.
        ids = [
            *sorted(folders - self._listed.keys()),
            *(id for id in self._listed if id in folders),
        ]
        self.all = sorted(map(self._load, ids), key=lambda s: -clock.seconds(s.created_at))

    def get(self, snapshot_id: str) -> Snapshot:
        wanted = parse_ref(f"snap:{snapshot_id.removeprefix('snap:')}").value
        for snapshot in self.all:
            if snapshot.snapshot_id == wanted:
                return snapshot
        raise NotFound(f"There is no {wanted} in {self.root}. `index snapshot list` shows the ids.")

    def document(self, snapshot: Snapshot, name: str) -> Json | None:
        return jsontext.read_document(self.root / snapshot.snapshot_id / name, Json)

    def create(
        self,
        index: StoredIndex,
        modes: Sequence[str],
        *,
        snapshot_id: str | None = None,
        tags: Iterable[str] = (),
        label: str | None = None,
        commit: str | None = None,
    ) -> Snapshot:
        tags = sorted({parse_ref(f"tag:{tag}").value for tag in tags})
        identity = index.open(modes, file_edges=False).identity
        for root in {index.roots[mode] for mode in modes}:
            state = read_build_state(root)
            if not (state and state.validation and state.validation.ok):
                raise InvalidRequest(f"The build {root.name} did not pass validation. Build again.")
        if snapshot_id is None:
            suffix = jsontext.digest([identity, tags, [each.snapshot_id for each in self.all]])[:6]
            snapshot_id = f"snap-{clock.now():%Y%m%d%H%M%S}-{suffix}"
        snapshot_id = parse_ref(f"snap:{snapshot_id}").value
        if (self.root / snapshot_id).exists():
            raise InvalidRequest(f"{snapshot_id} exists already. Choose another --id.")
        snapshot = Snapshot(
            snapshot_id=snapshot_id, created_at=clock.timestamp(), tags=tuple(tags), label=label
        )
        roots = {m: index.roots[m].relative_to(self._cache).as_posix() for m in modes}
        record = {"version": SNAPSHOTS_VERSION, **msgspec.to_builtins(snapshot)}
        del record["hasFrozen"]
        record["pointer"] = {"buildRootsByMode": roots, "buildIdByMode": identity.build_id_by_mode}
        record["provenance"] = {
            "configHashByMode": identity.config_hash_by_mode,
            "toolVersionByMode": identity.tool_version_by_mode,
            "git": commit and {"commit": commit},
        }
        self.all.insert(0, snapshot)
        with staging(self.root) as scratch:
            (scratch / "new").mkdir()
            write_file(scratch / "new" / "snapshot.json", [jsontext.pretty(record)])
            sync_folder(scratch / "new")
            write_file(scratch / "manifest.json", [self._encode()])
            move_all(
                [
                    (scratch / "new", self.root / snapshot_id),
                    (scratch / "manifest.json", self.root / "manifest.json"),
                ]
            )
        return snapshot

    def remove(self, doomed: Sequence[Snapshot]) -> None:
        """The manifest goes first, so that no tag ever leads to a snapshot that is gone."""
        self.all = [snapshot for snapshot in self.all if snapshot not in doomed]
        self.save()
        with staging(self.root) as scratch:
            move_all((self.root / s.snapshot_id, scratch / s.snapshot_id) for s in doomed)

    def save(self) -> None:
        replace_file(self.root / "manifest.json", self._encode())

    def is_saved(self, snapshot: Snapshot) -> bool:
        return snapshot.snapshot_id in self._listed

    def _load(self, snapshot_id: str) -> Snapshot:
        folder = self.root / snapshot_id
        try:
            snapshot = msgspec.convert(self._listed.get(snapshot_id), Snapshot)
        except msgspec.ValidationError:
            snapshot = jsontext.read_document(folder / "snapshot.json", Snapshot) or Snapshot(
                snapshot_id=snapshot_id
            )
        return structs.replace(
            snapshot, snapshot_id=snapshot_id, has_frozen=(folder / "frozen").is_dir()
        )

    def _encode(self) -> bytes:
        entries: Json = {}
        tags: dict[str, list[str]] = {}
        for snapshot in self.all:
            known = self._listed.get(snapshot.snapshot_id)
            entries[snapshot.snapshot_id] = (
                known if isinstance(known, dict) else {}
            ) | msgspec.to_builtins(snapshot)
            for tag in snapshot.tags:
                tags.setdefault(tag, []).append(snapshot.snapshot_id)
        ours = {
            "version": SNAPSHOTS_VERSION,
            "updatedAt": clock.timestamp(),
            "snapshots": entries,
            "tags": tags,
        }
        return jsontext.pretty(self._manifest | ours)
