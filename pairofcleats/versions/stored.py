"""Resolves a ref to a stored index."""

import hashlib
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec import Struct, structs

from pairofcleats import jsontext
from pairofcleats.artifacts.pieces import FIRST_INDEXER, inside
from pairofcleats.artifacts.reader import ArtifactReader
from pairofcleats.errors import NoIndex, NotFound, damaged
from pairofcleats.model import MODES
from pairofcleats.versions.pointers import (
    BuildState,
    Pointer,
    SnapshotRecord,
    SnapshotTags,
    read_build_state,
)
from pairofcleats.versions.refs import Ref, parse_ref
from pairofcleats.versions.version import Identity, Version

REDACTED_PATH = "path:<redacted>"


class StoredIndex(Struct, frozen=True):
    """Where a ref leads. `roots` has, for each mode, the folder that holds `index-<mode>`."""

    ref: Ref
    identity: Identity
    roots: dict[str, Path]
    snapshot: SnapshotRecord = SnapshotRecord()

    @property
    def modes(self) -> tuple[str, ...]:
        return tuple(mode for mode in self.roots if self.folder(mode).is_dir())

    def promised_modes(self) -> tuple[str, ...]:
        """The modes that ought to be there, whether or not they still are."""
        if self.snapshot.pointer:
            return tuple(self.roots)
        listed = [
            m
            for m, root in self.roots.items()
            if not root.is_dir() or m in (read_build_state(root) or BuildState()).modes
        ]
        modes = tuple(mode for mode in MODES if mode in listed or mode in self.modes)
        if not modes:
            raise self._lacks("code")
        return modes

    def folder(self, mode: str) -> Path:
        return self.roots[mode] / f"index-{mode}"

    def open(self, modes: Sequence[str], *, file_edges: bool) -> Version:
        for mode in modes:
            if mode not in self.modes:
                raise self._lacks(mode)
        readers = {mode: ArtifactReader(self.folder(mode), file_edges=file_edges) for mode in modes}
        states = {m: read_build_state(self.roots[m]) or self.snapshot.build_state(m) for m in modes}

        def by_mode(value: Callable[[BuildState], str | None]) -> dict[str, str]:
            return {mode: text for mode, state in states.items() if (text := value(state))}

        configs = by_mode(lambda state: state.config_hash)
        indexers = [reader.indexer for reader in readers.values()]
        indexer = indexers[0] if all(indexers) else None
        read, has_modes = readers.__getitem__, indexer != FIRST_INDEXER
        if self.ref.kind == "path":
            content = jsontext.digest({m: reader.content_hash() for m, reader in readers.items()})
            identity = structs.replace(self.identity, content_hash=content)
            return Version(REDACTED_PATH, identity, configs, read, indexer, has_modes=has_modes)
        named = self.ref.value if self.ref.kind == "build" else None
        identity = structs.replace(
            self.identity,
            build_id_by_mode={m: id for m in modes if (id := states[m].build_id or named)},
            config_hash_by_mode=configs,
            tool_version_by_mode=by_mode(lambda state: state.tool.version if state.tool else None),
        )
        # Without a build id, nothing tells this `latest` from the next.
        is_fixed = self.ref.kind != "latest" or identity.build_id_by_mode.keys() == set(modes)
        commit = self.snapshot.provenance and self.snapshot.provenance.commit
        return Version(
            str(self.ref),
            identity,
            configs,
            read,
            indexer,
            is_fixed,
            built_from=commit or None,
            has_modes=has_modes,
        )

    def _lacks(self, mode: str) -> NoIndex:
        if self.modes:
            have = ", ".join(self.modes)
            return NoIndex(f"{self.ref} has no {mode} index. Choose --modes from {have}.")
        where = f": {self.folder(mode)} is missing" if mode in self.roots else ""
        return NoIndex(f"{self.ref} has no {mode} index{where}. Build one, or use another ref.")


def locate(ref: Ref, cache: Path) -> StoredIndex:
    return _LOCATORS[ref.kind](ref, cache)


def _latest(ref: Ref, cache: Path) -> StoredIndex:
    path = cache / "builds" / "current.json"
    pointer = jsontext.read_document(path, Pointer)
    if pointer is None:
        raise NoIndex(
            f"There is no latest index: {path} does not exist. "
            "Build one, or name the cache with --repo or --cache-dir."
        )
    roots = _roots(pointer, cache, path)
    if not roots:
        raise damaged(path, "it names no build")
    return StoredIndex(ref, Identity("latest"), roots)


def _build(ref: Ref, cache: Path) -> StoredIndex:
    root = cache / "builds" / ref.value
    if not root.is_dir():
        raise _unknown(ref, root.parent)
    return StoredIndex(ref, Identity("build"), dict.fromkeys(MODES, root))


def _snapshot(ref: Ref, cache: Path) -> StoredIndex:
    path = cache / "snapshots" / ref.value / "snapshot.json"
    record = jsontext.read_document(path, SnapshotRecord)
    if record is None:
        raise _unknown(ref, cache / "snapshots")
    frozen = path.with_name("frozen")
    roots = {mode: frozen for mode in MODES if (frozen / f"index-{mode}").is_dir()}
    if record.pointer:
        pointed = _roots(record.pointer, cache, path) | roots
        roots = {mode: pointed[mode] for mode in MODES if mode in pointed}
    if not roots:
        raise damaged(path, "it names no build", "Restore the file, or remove the snapshot.")
    return StoredIndex(ref, Identity("snapshot", snapshot_id=ref.value), roots, record)


def _tag(ref: Ref, cache: Path) -> StoredIndex:
    manifest = jsontext.read_document(cache / "snapshots" / "manifest.json", SnapshotTags)
    ids = manifest.tags.get(ref.value) if manifest else None
    if not ids:
        raise _unknown(ref, cache / "snapshots")
    snapshot = _snapshot(parse_ref(f"snap:{ids[0]}"), cache)
    identity = structs.replace(snapshot.identity, type="tag", tag=ref.value)
    return structs.replace(snapshot, ref=ref, identity=identity)


def _path(ref: Ref, cache: Path) -> StoredIndex:
    root = Path(os.path.abspath(os.path.expanduser(ref.value)))
    if not root.is_dir():
        raise NotFound(f"{ref} is not a folder. Name the folder that holds index-code.")
    path_hash = hashlib.sha1(os.fsencode(root), usedforsecurity=False).hexdigest()
    return StoredIndex(ref, Identity("path", path_hash=path_hash), dict.fromkeys(MODES, root))


_LOCATORS = {"latest": _latest, "build": _build, "snap": _snapshot, "tag": _tag, "path": _path}


def _roots(pointer: Pointer, cache: Path, named_in: Path) -> dict[str, Path]:
    roots = {}
    for mode in MODES:
        if name := pointer.root(mode):
            if Path(name).is_relative_to(cache):
                name = Path(name).relative_to(cache).as_posix()
            roots[mode] = inside(cache, name, named_in)
    return roots


def _unknown(ref: Ref, folder: Path) -> NotFound:
    return NotFound(f"There is no {ref} in {folder}. Check the name, and --repo or --cache-dir.")
