"""`diff`: which symbols changed between two revisions."""

from collections.abc import Iterable

from pairofcleats.api.arguments import as_list, warn_in_python
from pairofcleats.api.comparison import Request, open_comparison
from pairofcleats.api.paths import verify_paths
from pairofcleats.api.result import Diff
from pairofcleats.cache.location import StrPath
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.errors import Warn
from pairofcleats.model import Progress


def diff(
    old: str | None = None,
    new: str | None = None,
    *,
    staged: bool = False,
    paths: str | Iterable[str] = (),
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    modes: str | Iterable[str] | None = None,
    ignore_cosmetic: bool = False,
    include_relations: bool = True,
    detect_renames: bool = True,
    allow_mismatch: bool = False,
    persist: bool | None = None,
    wait_ms: int = DEFAULT_WAIT_MS,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> Diff:
    """Compare two git revisions or refs with `semantic-v2`, as the `diff` command does.

    `old` defaults to HEAD and `new` to the work tree. `paths` start at the top of the repository.
    """
    request = Request(
        old=old,
        new=new,
        staged=staged,
        paths=as_list(paths),
        repo=repo,
        cache_dir=cache_dir,
        modes=modes,
        ignore_cosmetic=ignore_cosmetic,
        include_relations=include_relations,
        detect_renames=detect_renames,
        allow_mismatch=allow_mismatch,
        persist=persist,
        wait_ms=wait_ms,
    )
    with open_comparison(request, progress) as comparison:
        verify_paths(comparison, request.paths, warn, strict=False)
        return comparison.diff
