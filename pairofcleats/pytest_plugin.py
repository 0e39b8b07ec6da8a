"""The `cleats` fixture, for snapshot tests. Until a test asks for it, nothing else is imported."""

from collections.abc import Iterable
from pathlib import Path

import pytest


class Cleats:
    """Gives lists of lines with no times, ids or offsets. `repo` defaults to pytest's root.

    A path that names nothing is refused, because its snapshot would match for ever.
    """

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
        from pairofcleats.api.arguments import as_list, warn_in_python
        from pairofcleats.api.comparison import Request, open_comparison
        from pairofcleats.api.paths import verify_paths
        from pairofcleats.report.stable import stable_lines

        request = Request(
            old=old,
            new=new,
            paths=as_list(paths),
            repo=repo or self._root,
            cache_dir=cache_dir,
            persist=False,
        )
        with open_comparison(request, None) as comparison:
            verify_paths(comparison, request.paths, warn_in_python, strict=True)
            return list(stable_lines(comparison.diff.events()))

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
