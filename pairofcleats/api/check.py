"""`check`: whether a diff is a regression."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from msgspec import structs

from pairofcleats.api.arguments import as_list, given, warn_in_python
from pairofcleats.api.comparison import Comparison, Request, open_comparison, reopen
from pairofcleats.api.merges import merge_findings, merge_parents
from pairofcleats.api.paths import verify_paths
from pairofcleats.api.result import Diff, reused
from pairofcleats.api.run import run_diff
from pairofcleats.cache.location import Project, StrPath, open_project
from pairofcleats.check import baseline as baselines
from pairofcleats.check import gate
from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.health import incompleteness
from pairofcleats.compare.options import UNLIMITED
from pairofcleats.errors import InvalidRequest, Warn
from pairofcleats.findings import LEVELS, CheckResult, Finding, reaches
from pairofcleats.model import Progress
from pairofcleats.registry.store import Registry


def check_diff(
    old: str | None = None,
    new: str | None = None,
    *,
    diff_id: str | None = None,
    staged: bool = False,
    paths: str | Iterable[str] = (),
    repo: StrPath | None = None,
    cache_dir: StrPath | None = None,
    modes: str | Iterable[str] | None = None,
    allow_mismatch: bool = False,
    fail_on: str | None = None,
    baseline: StrPath | None = None,
    update_baseline: bool = False,
    progress: Progress | None = None,
    warn: Warn = warn_in_python,
) -> CheckResult:
    """Judge two revisions, named as for `diff`, or the stored diff `diff_id`."""
    request = Request(
        old=old,
        new=new,
        staged=staged,
        paths=as_list(paths),
        repo=repo,
        cache_dir=cache_dir,
        modes=modes,
        allow_mismatch=allow_mismatch,
    )
    return run_check(request, diff_id, fail_on, baseline, update_baseline, progress, warn)[0]


def run_check(
    request: Request,
    diff_id: str | None,
    fail_on: str | None,
    baseline: StrPath | None,
    update_baseline: bool,
    progress: Progress | None,
    warn: Warn,
) -> tuple[CheckResult, str]:
    """The result, and the level at which it fails."""
    if fail_on not in (None, *LEVELS, "never"):
        raise InvalidRequest(f'--fail-on is "{fail_on}". Choose error, warning, info or never.')
    if diff_id is None:
        # A change outside the paths can break what is in them, so they only choose findings.
        whole = structs.replace(request, paths=())
        with open_comparison(whole, progress, for_graph=True) as comparison:
            project = comparison.resolver.project
            verify_paths(comparison, request.paths, warn, strict=True)
            findings = _find(comparison, comparison.diff, request.paths, warn)
            is_commit = request.merged or (request.staged and request.old is None)
            repository = comparison.resolver.workspace.repository if is_commit else None
        if repository and (parents := request.merged or merge_parents(repository)):

            def between(old: str, new: str) -> list[Finding]:
                sides = structs.replace(whole, old=old, new=new, staged=False, persist=False)
                with open_comparison(sides, progress, for_graph=True) as other:
                    return _find(other, other.diff, request.paths, warn)

            refs = comparison.before.ref, comparison.after.ref
            findings = merge_findings(repository, refs, parents, findings, between)
    elif request.old or request.new or request.staged:
        raise InvalidRequest("--diff names both sides. Leave out the revisions.")
    else:
        project = open_project(request.repo, request.cache_dir)
        findings = _of_stored(project, diff_id, request.paths, progress, warn)
    settings = project.settings.check
    path = (
        Path(baseline)
        if baseline
        else project.repo / settings.baseline
        if settings.baseline
        else None
    )
    if update_baseline:
        if path is None:
            raise InvalidRequest("--update-baseline needs a file. Name one with --baseline.")
        if baseline is None and not path.resolve().is_relative_to(project.repo):
            raise InvalidRequest(
                "check.baseline lies outside the repository. Name it with --baseline."
            )
        baselines.write_baseline(path, findings)
    known = baselines.read_baseline(path) if path else set()
    open_findings = tuple(
        f for f in findings if not (f.fingerprint in known and baselines.can_accept(f))
    )
    threshold = given(fail_on, settings.fail_on)
    ok = not any(reaches(finding.level, threshold) for finding in open_findings)
    return CheckResult(
        ok=ok, findings=open_findings, accepted=len(findings) - len(open_findings)
    ), threshold


def _find(comparison: Comparison, diff: Diff, paths: Iterable[str], warn: Warn) -> list[Finding]:
    settings = comparison.resolver.project.settings.check
    evidence = Evidence(
        diff.summary, list(diff.events()), comparison.before, comparison.after, settings
    )
    if not evidence.has_names:
        warn(
            "Only the rules on index health were run: the others need code that this tool indexed."
        )
    return gate.find(evidence, list(paths))


def _of_stored(
    project: Project, diff_id: str, paths: Sequence[str], progress: Progress | None, warn: Warn
) -> list[Finding]:
    stored = reused(Registry(project.cache).find(diff_id))
    hits = list(incompleteness(stored.summary, stored.events()))
    with reopen(stored, project, progress) as comparison:
        if comparison is None:
            message = (
                "The two versions behind this diff can no longer be read, so it cannot be judged."
            )
            hits.append(Hit("incomplete-diff", None, None, None, message, "gone"))
            return gate.judge(hits, project.settings.check)
        verify_paths(comparison, paths, warn, strict=True)
        # The rules need semantic-v2, whichever algorithm the stored diff was made with.
        sides = comparison.before, comparison.after
        whole = run_diff(sides, stored.summary.modes, UNLIMITED)
        cuts = [f for f in gate.judge(hits, project.settings.check) if f.rule == "incomplete-diff"]
        return list(dict.fromkeys([*cuts, *_find(comparison, whole, paths, warn)]))
