"""What changed between two versions of a codebase: files, symbols, calls and imports.

The names in `__all__` are the public API. Every submodule is internal.
"""

from typing import TYPE_CHECKING

__version__ = "0.5.0"

__all__ = [
    "BuildResult",
    "Bump",
    "CheckResult",
    "ChunkEvent",
    "Diff",
    "DiffEntry",
    "Event",
    "FileEvent",
    "Finding",
    "HistoryEntry",
    "LimitEvent",
    "LogEntry",
    "Origin",
    "Package",
    "PairOfCleatsError",
    "RelationEvent",
    "SearchHit",
    "Selection",
    "Subject",
    "Summary",
    "SyncResult",
    "User",
    "build_index",
    "build_tags",
    "check_diff",
    "compute_diff",
    "diff",
    "find_impact",
    "list_diffs",
    "list_packages",
    "prune_diffs",
    "search_code",
    "select_tests",
    "show_diff",
    "symbol_history",
    "symbol_log",
    "sync_store",
]

if TYPE_CHECKING:
    from pairofcleats.api.builds import build_index, build_tags
    from pairofcleats.api.check import check_diff
    from pairofcleats.api.compute import compute_diff
    from pairofcleats.api.log import symbol_log
    from pairofcleats.api.packages import list_packages
    from pairofcleats.api.result import Diff
    from pairofcleats.api.revisions import diff
    from pairofcleats.api.stored import list_diffs, prune_diffs, show_diff
    from pairofcleats.api.sync import search_code, symbol_history, sync_store
    from pairofcleats.api.users import find_impact, select_tests
    from pairofcleats.build.builder import BuildResult
    from pairofcleats.build.packages import Package
    from pairofcleats.errors import PairOfCleatsError
    from pairofcleats.events import ChunkEvent, Event, FileEvent, LimitEvent, Origin, RelationEvent
    from pairofcleats.findings import Bump, CheckResult, Finding, Selection, Subject, User
    from pairofcleats.follow.entry import LogEntry
    from pairofcleats.registry.manifest import DiffEntry
    from pairofcleats.summary import Summary
    from pairofcleats.sync.result import HistoryEntry, SearchHit, SyncResult
else:
    # Names load on first use, so that the command line starts without the engine.
    _HOMES = {
        "api.builds": ["build_index", "build_tags"],
        "api.packages": ["list_packages"],
        "build.builder": ["BuildResult"],
        "build.packages": ["Package"],
        "api.check": ["check_diff"],
        "findings": ["Bump", "CheckResult", "Finding", "Selection", "Subject", "User"],
        "api.users": ["find_impact", "select_tests"],
        "api.sync": ["search_code", "symbol_history", "sync_store"],
        "sync.result": ["HistoryEntry", "SearchHit", "SyncResult"],
        "api.log": ["symbol_log"],
        "follow.entry": ["LogEntry"],
        "api.compute": ["compute_diff"],
        "api.result": ["Diff"],
        "api.revisions": ["diff"],
        "api.stored": ["list_diffs", "prune_diffs", "show_diff"],
        "registry.manifest": ["DiffEntry"],
        "errors": ["PairOfCleatsError"],
        "events": ["ChunkEvent", "Event", "FileEvent", "LimitEvent", "Origin", "RelationEvent"],
        "summary": ["Summary"],
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
