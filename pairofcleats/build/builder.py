"""Turns a source tree into a build. A build's id follows from its files and settings."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from msgspec import Struct

from pairofcleats import __version__, jsontext
from pairofcleats.artifacts.pieces import MANIFEST
from pairofcleats.artifacts.verify import verify_index
from pairofcleats.build.base import BaseIndex
from pairofcleats.build.builds import PARTIAL
from pairofcleats.build.packages import broken_manifest
from pairofcleats.build.shards import Shard, plan_shards
from pairofcleats.build.writer import Stock, file_changes, write_index
from pairofcleats.cache import clock
from pairofcleats.cache.durable import move_all, staging, sync_folder, write_file
from pairofcleats.cache.lock import index_lock
from pairofcleats.errors import CorruptIndex, PairOfCleatsError, Warn, damaged
from pairofcleats.git.filters import Filter
from pairofcleats.git.trees import Entry, Tree
from pairofcleats.languages.catalog import mode_of
from pairofcleats.model import SOURCE_MODES
from pairofcleats.versions.parsing import CRASHED, Read
from pairofcleats.versions.pointers import TOOL_NAME, BuildState, Tool, Validation, read_build_state
from pairofcleats.versions.workspace import Workspace

Plan = dict[str, list[Shard]]


class BuildResult(Struct, frozen=True, kw_only=True, rename="camel"):
    """Changes count against `base_build_id`. Parsed and reused files add up to `files`."""

    build_id: str
    reused: bool
    base_build_id: str | None
    files: int
    files_added: int
    files_changed: int
    files_removed: int
    files_parsed: int
    files_reused: int
    promoted: bool = False
    tag: str | None = None
    snapshot_id: str | None = None


class Builder:
    def __init__(
        self, cache: Path, workspace: Workspace, warn: Warn, wait_ms: int, *, force: bool
    ) -> None:
        self._cache = cache
        self._builds = cache / "builds"
        self._workspace = workspace
        self._warn = warn
        self._wait_ms = wait_ms
        self._force = force
        self._stock: Stock = {}

    def build(self, tree: Tree, base_id: str | None, refer: Callable[[str], object]) -> BuildResult:
        """`refer` gets the build's id under the lock, so no prune can come between the two."""
        plan = self._plan(tree)
        keys = {mode: [shard.key for shard in shards] for mode, shards in plan.items()}
        build_id = "src-" + jsontext.digest([self._workspace.config_hash, keys])[:20]
        is_whole = self._is_whole(build_id)
        if self._force or (base_id == build_id and not is_whole):
            base_id = None
        parsed_before = self._workspace.parser.parsed
        reused = is_whole and not self._force
        try:
            build_id, changes = self._make(build_id, tree, plan, base_id, refer, reused=reused)
        except CorruptIndex as error:
            if base_id is None:
                raise
            self._warn(
                f"Building in full, because the build {base_id} is damaged. {error.problem}."
            )
            base_id = None
            build_id, changes = self._make(build_id, tree, plan, None, refer, reused=reused)
        files = sum(len(shard.entries) for shards in plan.values() for shard in shards)
        parsed = min(files, self._workspace.parser.parsed - parsed_before)
        return BuildResult(
            build_id=build_id,
            reused=reused,
            base_build_id=base_id,
            files=files,
            files_added=changes["added"],
            files_changed=changes["changed"],
            files_removed=changes["removed"],
            files_parsed=parsed,
            files_reused=files - parsed,
        )

    def _plan(self, tree: Tree) -> Plan:
        by_mode: dict[str, list[Entry]] = {mode: [] for mode in SOURCE_MODES}
        for entry in self._workspace.entries(tree):
            by_mode[mode_of(entry.path, entry.language)].append(entry)
        return {m: list(plan_shards(by_mode[m], self._workspace.config_hash)) for m in SOURCE_MODES}

    def _is_whole(self, build_id: str) -> bool:
        root = self._builds / build_id
        if not root.exists():
            return False
        try:
            _verify(root)
        except CorruptIndex as error:
            self._warn(f"Replacing the build {build_id}, which is damaged. {error.problem}.")
            return False
        return True

    def _make(
        self,
        build_id: str,
        tree: Tree,
        plan: Plan,
        base_id: str | None,
        refer: Callable[[str], object],
        *,
        reused: bool,
    ) -> tuple[str, Counter[str]]:
        bases = {
            mode: BaseIndex(
                self._builds / base_id / f"index-{mode}" if base_id else None,
                {shard.key for shard in shards},
            )
            for mode, shards in plan.items()
        }
        if base_id is None:
            self._stock.clear()
        # Earlier bases stay in stock, for a history in which a change is later undone.
        for base in bases.values():
            self._stock |= {key: (base.folder, pieces) for key, pieces in base.shards.items()}
        changes = sum((file_changes(plan[mode], bases[mode]) for mode in plan), Counter[str]())
        if reused:
            with index_lock(self._cache, self._wait_ms):
                if not (self._builds / build_id).exists():
                    raise PairOfCleatsError(f"{build_id} was pruned just now. Build again.")
                refer(build_id)
            return build_id, changes
        with staging(self._builds) as scratch:
            build_id = self._write(scratch / "new", build_id, tree, plan, bases)
            with index_lock(self._cache, self._wait_ms):
                self._publish(scratch, self._builds / build_id)
                refer(build_id)
        return build_id, changes

    def _write(
        self, root: Path, build_id: str, tree: Tree, plan: Plan, bases: dict[str, BaseIndex]
    ) -> str:
        is_partial = False
        lacking: set[str] = set()

        def read(entries: Sequence[Entry]) -> Iterator[Read]:
            results, filters = self._workspace.parser.read(tree, entries), tree.filters(entries)
            return watched(zip(results, (filters.get(e.path) for e in entries), strict=True))

        def watched(results: Iterator[tuple[Read, Filter | None]]) -> Iterator[Read]:
            nonlocal is_partial
            for (file, outline), filter in results:
                is_partial |= outline.parse_error == CRASHED
                if filter and filter.is_local and (outline.parse_error or not filter.can_restore):
                    lacking.add(filter.name)
                if outline.manifest and outline.manifest.error:
                    self._warn(broken_manifest(file.path, outline.manifest.error))
                elif outline.parse_error == CRASHED:
                    self._warn(f"{file.path} has no symbols in this build: {CRASHED}.")
                yield file, outline

        counts = {
            m: write_index(
                root / f"index-{m}",
                m,
                self._workspace.indexer,
                plan[m],
                bases[m],
                self._stock,
                read,
            )
            for m in plan
        }
        for name in sorted(lacking):
            self._warn(
                f"The filter {name} is not set up here, or gave no source for some files, "
                "so this build is partial and will not be reused."
            )
        # Another run might get further, so it must not find this build by its files.
        if is_partial or lacking:
            build_id += PARTIAL + os.urandom(4).hex()
        state = BuildState(
            build_id=build_id,
            config_hash=self._workspace.config_hash,
            tool=Tool(__version__, TOOL_NAME),
            created_at=clock.timestamp(),
            modes=SOURCE_MODES,
            counts=counts,
            validation=Validation(ok=True),
            schema_version=1,
        )
        write_file(root / "build_state.json", [jsontext.pretty(state)])
        sync_folder(root)
        _verify(root)
        return build_id

    def _publish(self, scratch: Path, target: Path) -> None:
        """A whole build of the same content stays, because others may be reading it."""
        new = scratch / "new"
        if not target.exists():
            move_all([(new, target)])
            return
        manifests = [f"index-{mode}/{MANIFEST}" for mode in SOURCE_MODES]
        with suppress(CorruptIndex):
            _verify(target)
            if all((new / m).read_bytes() == (target / m).read_bytes() for m in manifests):
                return
        move_all([(target, scratch / "old"), (new, target)])


def _verify(root: Path) -> None:
    if read_build_state(root) is None:
        raise damaged(root / "build_state.json", "the file is missing")
    for mode in SOURCE_MODES:
        verify_index(root / f"index-{mode}")
