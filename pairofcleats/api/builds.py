"""`index build`: stored indexes of the work tree, a revision or a history of tags."""

from collections.abc import Iterable, Iterator
from contextlib import closing

from msgspec import structs

from pairofcleats.api.arguments import as_list, require_counts, warn_in_python
from pairofcleats.build import builds
from pairofcleats.build.builder import Builder, BuildResult
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.cache.lock import DEFAULT_WAIT_MS
from pairofcleats.errors import Warn
from pairofcleats.model import Progress
from pairofcleats.versions.refs import Ref, default_source, parse_ref
from pairofcleats.versions.workspace import Workspace


def build_index(
    *,
    ref: str | None = None,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    force: bool = False,
    promote: bool | None = None,
    wait_ms: int = DEFAULT_WAIT_MS,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> BuildResult:
    """Index the work tree, or the git revision `ref`.

    By default a work-tree build becomes `latest`, unless the Node tool's build is that now.
    """
    require_counts(wait_ms=wait_ms)
    source = Ref("worktree") if ref is None else parse_ref(f"git:{ref.removeprefix('git:')}")
    project = open_project(repo, cache_dir, whole_repo=source.in_git)
    promoted = False

    def refer(build_id: str) -> None:
        nonlocal promoted
        promoted = ref is None if promote is None else promote
        if promoted and promote is None and builds.latest_is_foreign(project.cache):
            promoted = False
            warn(
                f"latest still names the Node tool's build, which its search needs. Use "
                f"build:{build_id}, or pass --promote to replace it."
            )
        if promoted:
            builds.promote(project.cache, build_id)

    with closing(Workspace(project, progress, force=force)) as workspace:
        _, tree = workspace.tree(default_source(project) if ref is None else source)
        base = builds.default_base(project.cache, workspace.config_hash)
        result = Builder(project.cache, workspace, warn, wait_ms, force=force).build(
            tree, base, refer
        )
    return structs.replace(result, promoted=promoted)


def build_tags(
    tags: str | Iterable[str],
    *,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    force: bool = False,
    wait_ms: int = DEFAULT_WAIT_MS,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> Iterator[BuildResult]:
    """Index the git tags that match the globs, oldest first, each as the iterator reaches it."""
    from pairofcleats.build.history import build_history

    require_counts(wait_ms=wait_ms)
    project = open_project(repo, cache_dir, whole_repo=True)
    with closing(Workspace(project, progress, force=force)) as workspace:
        builder = Builder(project.cache, workspace, warn, wait_ms, force=force)
        yield from build_history(project.cache, workspace, builder, as_list(tags), warn)
