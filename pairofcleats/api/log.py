"""`log`: the commits that changed a symbol."""

from collections.abc import Generator, Iterator, Sequence
from itertools import islice

from pairofcleats.api.arguments import require_counts, warn_in_python
from pairofcleats.cache.location import StrPath, open_project
from pairofcleats.errors import InvalidRequest, NotFound, Warn
from pairofcleats.events import COSMETIC
from pairofcleats.follow.arrivals import code_changes
from pairofcleats.follow.diffs import PartialDiff
from pairofcleats.follow.entry import LogEntry
from pairofcleats.follow.lookup import Wanted, at_tip, last_seen
from pairofcleats.follow.sighting import Sighting
from pairofcleats.follow.sources import Sources
from pairofcleats.follow.tracing import Found, trace
from pairofcleats.git.blobs import object_reader
from pairofcleats.git.commits import Walk, listing
from pairofcleats.git.repository import Repository
from pairofcleats.report.patch import CONTEXT_LINES, unified
from pairofcleats.versions.ranges import split_range
from pairofcleats.versions.refs import parse_argument
from pairofcleats.versions.resolver import Resolver

_SHALLOW = "this shallow clone stops here. Get the rest with `git fetch --unshallow`"


def symbol_log(
    symbol: str,
    revisions: str = "HEAD",
    *,
    patch: bool = False,
    unified: int = CONTEXT_LINES,
    ignore_cosmetic: bool = False,
    max_count: int | None = None,
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    warn: Warn = warn_in_python,
) -> Generator[LogEntry, None, None]:
    """The commits that changed a symbol, newest first, as `log` shows them.

    It works as it is iterated, and raises its errors then. Close it if you stop early.
    """
    require_counts(max_count=max_count, unified=unified)
    wanted, project = Wanted.parse(symbol), open_project(repo, cache_dir, whole_repo=True)
    with Resolver(project, detailed=False) as resolver:
        resolver.workspace.parser.warm_up(wanted.path)
        git = resolver.workspace.repository
        tip, span = _range(git, revisions)
        with listing(git, span) as commits, object_reader(git) as read:
            sources = Sources(resolver.workspace, tip, read)
            found = _follow(sources, Walk(git, commits), wanted, span, revisions, warn)
            shown = (each for each in found if not (ignore_cosmetic and _is_cosmetic(each)))
            for each in islice(shown, max_count):
                yield _entry(each, unified if patch else None)


def _range(git: Repository, written: str) -> tuple[str, list[str]]:
    """The newest commit, and the range as git takes it."""

    def commit(word: str) -> str:
        ref = parse_argument(word)
        if ref.kind != "git":
            raise InvalidRequest(f'"{word}" is not a commit. `log` takes git revisions only.')
        return git.commit(ref.value)

    both = split_range(written)
    tip = commit(both.new if both else written)
    if both is None:
        return tip, [tip]
    if written.endswith("^!"):
        return tip, [f"{tip}^!"]
    return tip, [tip, "^" + commit(f"{tip}^{both.parent}" if both.parent else both.old)]


def _follow(
    sources: Sources, walk: Walk, wanted: Wanted, span: Sequence[str], written: str, warn: Warn
) -> Iterator[Found]:
    assert sources.tip.commit
    if symbol := at_tip(sources, wanted):
        yield from trace(sources, walk, sources.tip.commit, symbol)
        return
    seen = last_seen(sources, wanted, span)
    if seen is None:
        place = f" in {wanted.path}" if wanted.path else ""
        is_narrowed = wanted.line is not None or wanted.parameters is not None
        choice = " with that line or those parameters" if is_narrowed else ""
        raise NotFound(
            f'There is no symbol "{wanted.name}"{place}{choice}, '
            f"in {written} or its history. {sources.git.or_deepen('Give NAME or FILE:NAME.')}"
        )
    commit, symbol = seen
    parent = commit.parents[0]
    step, after = PartialDiff(sources, code_changes(sources, parent, commit.id)).fate_of(symbol)
    if step.kind:
        yield Found(commit, step, after)
    else:
        warn(
            f"{symbol.name} went with its file or its parent in {commit.id[:12]}. "
            "This is its history until then."
        )
    yield from trace(sources, walk, parent, symbol)


def _is_cosmetic(found: Found) -> bool:
    step, after = found.step, found.after
    if not (step.changes and step.before and after) or step.doubt:
        return False
    has_stayed = (step.before.entry.path, step.before.name) == (after.entry.path, after.name)
    return has_stayed and all(change in COSMETIC for change in step.changes)


def _entry(found: Found, context: int | None) -> LogEntry:
    commit, step, after, is_cut_off = found
    before, event = step.before, step.event
    assert step.kind
    is_seen = not (is_cut_off or any(side and side.is_lost for side in (before, after)))
    is_seen &= step.kind != "unknown" or bool(before and after)
    has_patch = context is not None and is_seen
    return LogEntry(
        commit=commit.id,
        author=commit.author,
        date=commit.date,
        subject=commit.subject,
        is_merge=len(commit.parents) > 1,
        kind=step.kind,
        changes=step.changes,
        before=before.origin if before else None,
        after=after.origin if after else None,
        extracted_from=event.extracted_from if event else (),
        inlined_into=event.inlined_into if event else (),
        merged_into=event.merged_into if event else None,
        reason="shallow" if is_cut_off else "parse-error" if step.doubt else None,
        detail=_SHALLOW if is_cut_off else step.doubt,
        patch=tuple(unified(_lines(before), _lines(after), context or 0)) if has_patch else (),
    )


def _lines(symbol: Sighting | None) -> list[tuple[int, str]]:
    return symbol.lines if symbol else []
