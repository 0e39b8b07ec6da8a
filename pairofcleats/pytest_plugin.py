"""The `cleats` fixture, for snapshot tests. Until a test asks for it, nothing else is imported."""

from collections.abc import Iterable
from pathlib import Path

import pytest


class Cleats:
    """Gives lists of lines with no times, ids or offsets. `repo` defaults to pytest's root."""

    def __init__(self, root: Path) -> None:
        self._root = root

    def diff(
        self,
        old: str | None = None,
        new: str | None = None,
        *,
        paths: str | Iterable[str] = (),
        repo: str | Path | None = None,
        cache_dir: str | Path | None = None,
    ) -> list[str]:
        """What changed between two revisions or refs, named as for `pairofcleats diff`."""
        from pairofcleats.api.revisions import diff
        from pairofcleats.report.stable import stable_lines

        found = diff(
            old, new, paths=paths, repo=repo or self._root, cache_dir=cache_dir, persist=False
        )
        return list(stable_lines(found.events()))

    def api(
        self,
        ref: str = "worktree",
        *,
        paths: str | Iterable[str] = (),
        repo: str | Path | None = None,
        cache_dir: str | Path | None = None,
    ) -> list[str]:
        """Each public symbol of a revision or ref, with its signature."""
        from pairofcleats.api.surface import public_api

        return public_api(ref, paths, repo or self._root, cache_dir)


@pytest.fixture
def cleats(pytestconfig: pytest.Config) -> Cleats:
    """A diff, or a version's public API, in a stable form for `assert ... == snapshot`."""
    return Cleats(pytestconfig.rootpath)
