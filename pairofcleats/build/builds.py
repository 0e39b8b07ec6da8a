"""The builds in a cache: listing them, making one `latest`, and removing unused ones."""

from contextlib import suppress
from pathlib import Path

from msgspec import Struct

from pairofcleats import __version__, jsontext
from pairofcleats.cache import clock
from pairofcleats.cache.durable import move_all, replace_file, staging
from pairofcleats.cache.lock import index_lock
from pairofcleats.cache.retention import Verdict
from pairofcleats.errors import CorruptIndex, NoIndex
from pairofcleats.model import SOURCE_MODES
from pairofcleats.versions.pointers import (
    TOOL_NAME,
    BuildState,
    Pointer,
    Tool,
    is_own,
    read_build_state,
)
from pairofcleats.versions.refs import Ref
from pairofcleats.versions.stored import locate

# In the id of a build during which a parser crashed, or a filter gave no source.
PARTIAL = "-partial-"


class Build(Struct, frozen=True, kw_only=True, rename="camel"):
    """`own` is false for a build of the Node tool. `refs` are those that need it."""

    build_id: str
    created_at: str | None
    own: bool
    modes: tuple[str, ...]
    files: int
    chunks: int
    refs: tuple[str, ...]


def list_builds(cache: Path) -> list[Build]:
    """Newest first."""
    users = _users(cache)
    return [
        Build(
            build_id=id,
            created_at=state.created_at,
            own=state.is_own,
            modes=state.modes,
            files=sum(counts.files for counts in state.counts.values()),
            chunks=sum(counts.chunks for counts in state.counts.values()),
            refs=tuple(users.get(id, ())),
        )
        for id, state in _states(cache).items()
    ]


def default_base(cache: Path, config_hash: str) -> str | None:
    """The build to start from: `latest` if it will do, else the newest that will."""
    states = _states(cache)
    current = _current(cache)
    latest = [Path(current.root("code") or "").name] if current else []
    fits = (
        id
        for id in (*latest, *states)
        if id in states and _can_start_from(id, states[id], config_hash)
    )
    return next(fits, None)


def _can_start_from(build_id: str, state: BuildState, config_hash: str) -> bool:
    return state.is_own and state.config_hash == config_hash and PARTIAL not in build_id


def latest_is_foreign(cache: Path) -> bool:
    """Whether `current.json` exists and may be the Node tool's."""
    return (cache / "builds" / "current.json").exists() and not latest_is_own(cache)


def latest_is_own(cache: Path) -> bool:
    current = _current(cache)
    return current is not None and is_own(current.tool)


def promote(cache: Path, build_id: str) -> None:
    """Call this under the index lock."""
    root, current = f"builds/{build_id}", _current(cache)
    if current and current.build_root == root:
        return
    document = {
        "version": 1,
        "buildId": build_id,
        "buildRoot": root,
        "buildRootsByMode": dict.fromkeys(SOURCE_MODES, root),
        "promotedAt": clock.timestamp(),
        "modes": SOURCE_MODES,
        "tool": Tool(__version__, TOOL_NAME),
    }
    replace_file(cache / "builds" / "current.json", jsontext.pretty(document))


def prune_builds(cache: Path, wait_ms: int, *, dry_run: bool) -> dict[str, Verdict]:
    def judge() -> dict[str, Verdict]:
        return {build.build_id: _verdict(build) for build in list_builds(cache)}

    root = cache / "builds"
    if dry_run or not root.is_dir():
        return judge()
    with index_lock(cache, wait_ms), staging(root) as scratch:
        verdicts = judge()
        move_all((root / id, scratch / id) for id, verdict in verdicts.items() if not verdict.keeps)
    return verdicts


def _verdict(build: Build) -> Verdict:
    if not build.own:
        return Verdict(True, "made by the Node tool")
    if not build.refs:
        return Verdict(False, "needed by neither latest nor a snapshot")
    return Verdict(True, "needed by latest" if "latest" in build.refs else "needed by a snapshot")


def _states(cache: Path) -> dict[str, BuildState]:
    """Newest first. The folder's own time breaks ties."""
    found = []
    for root in (cache / "builds").glob("[!.]*"):
        with suppress(CorruptIndex, FileNotFoundError):
            if state := read_build_state(root):
                found.append(
                    (
                        clock.seconds(state.created_at or ""),
                        root.stat().st_mtime_ns,
                        root.name,
                        state,
                    )
                )
    return {id: state for _, _, id, state in sorted(found, key=lambda row: row[:3], reverse=True)}


def _current(cache: Path) -> Pointer | None:
    with suppress(CorruptIndex):
        return jsontext.read_document(cache / "builds" / "current.json", Pointer)
    return None


def _users(cache: Path) -> dict[str, list[str]]:
    """The refs that lead to each build. An unreadable pointer is an error: it may be one."""
    snapshots = sorted(path.parent.name for path in cache.glob("snapshots/snap-*/snapshot.json"))
    users: dict[str, list[str]] = {}
    for ref in (Ref("latest"), *(Ref("snap", id) for id in snapshots)):
        with suppress(NoIndex):
            for root in set(locate(ref, cache).roots.values()):
                if root.parent == cache / "builds":
                    users.setdefault(root.name, []).append(str(ref))
    return users
