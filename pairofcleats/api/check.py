"""`check`: whether a diff is a regression."""

from collections.abc import Iterable, Sequence, Set
from contextlib import AbstractContextManager, ExitStack, nullcontext
from pathlib import Path
from typing import NamedTuple, TypeVar

from msgspec import Struct, field, structs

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
from pairofcleats.check.release import News, api_news
from pairofcleats.compare.options import UNLIMITED
from pairofcleats.errors import InvalidRequest, Warn
from pairofcleats.findings import LEVELS, Bump, CheckResult, Finding, reaches
from pairofcleats.model import Progress
from pairofcleats.pathspec import Pathspec
from pairofcleats.registry.store import Registry
from pairofcleats.report.review import Review

C = TypeVar("C", bound=Comparison | None)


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
    semver: bool = False,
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
    check = Check(progress, warn, semver=semver)
    return check.run(request, diff_id, fail_on, baseline, update_baseline).result


class Outcome(NamedTuple):
    """`threshold` is the level at which it fails. `findings` has the accepted ones, too."""

    result: CheckResult
    threshold: str
    findings: Sequence[Finding]
    news: News
    reviews: Sequence[Review]


class Check(Struct):
    """One run. With `semver` or `with_news`, it also finds what was added and deprecated.

    `with_reviews`, it also gives what it compared as reports, whose sides have these `names`.
    """

    progress: Progress | None
    warn: Warn
    semver: bool = False
    with_news: bool = False
    with_reviews: bool = False
    names: tuple[str, str] | None = None
    bumps: list[Bump] = field(default_factory=list)
    news: News = field(default_factory=lambda: News([], []))
    _reviewed: list[tuple[Comparison, Evidence]] = field(default_factory=list)
    _open: ExitStack = field(default_factory=ExitStack)

    def run(
        self,
        request: Request,
        diff_id: str | None,
        fail_on: str | None,
        baseline: StrPath | None,
        update_baseline: bool,
    ) -> Outcome:
        if fail_on not in (None, *LEVELS, "never"):
            raise InvalidRequest(f'--fail-on is "{fail_on}". Choose error, warning, info or never.')
        if diff_id is not None and (request.old or request.new or request.staged):
            raise InvalidRequest("--diff names both sides. Leave out the revisions.")
        with self._open:
            if diff_id is not None:
                project = open_project(request.repo, request.cache_dir)
                findings = self._of_stored(project, diff_id, request.paths)
            elif self.semver and request.old is None:
                project, findings = self._since_releases(request)
            else:
                project, findings = self._of_revisions(request)
            path = _baseline_path(project, baseline, update_baseline)
            if path and update_baseline:
                baselines.write_baseline(path, findings, gate.known_as)
            threshold = given(fail_on, project.settings.check.fail_on)
            result = self._result(findings, path, threshold, Pathspec(request.paths))
            reviews = [self._review(*each, result, request.paths) for each in self._reviewed]
        return Outcome(result, threshold, findings, self.news, reviews)

    def _result(
        self, findings: Sequence[Finding], baseline: Path | None, threshold: str, in_paths: Pathspec
    ) -> CheckResult:
        known = baselines.read_baseline(baseline) if baseline else {}
        still_open = tuple(
            f
            for f in findings
            if known.keys().isdisjoint(gate.known_as(f)) or not baselines.can_accept(f)
        )
        matched = {key for f in findings for key in gate.known_as(f)}
        return CheckResult(
            ok=not any(reaches(finding.level, threshold) for finding in still_open),
            findings=still_open,
            accepted=len(findings) - len(still_open),
            stale=tuple(
                k for k, file in known.items() if k not in matched and (not file or in_paths(file))
            ),
            bumps=tuple(self.bumps),
        )

    def _held(self, opening: AbstractContextManager[C]) -> AbstractContextManager[C]:
        """A comparison that is to be reviewed stays open until the findings are final."""
        return nullcontext(self._open.enter_context(opening)) if self.with_reviews else opening

    def _review(
        self, comparison: Comparison, evidence: Evidence, result: CheckResult, paths: Sequence[str]
    ) -> Review:
        from pairofcleats.api.review import review_of

        named = structs.replace(comparison, names=self.names or comparison.names)
        events = comparison.diff.events(paths=paths)
        return review_of(named, evidence=evidence, findings=result.findings, events=events)

    def _since_releases(self, request: Request) -> tuple[Project, list[Finding]]:
        """Each package is compared with its own last release."""
        from pairofcleats.api.semver import last_releases
        from pairofcleats.api.surface import open_packages
        from pairofcleats.git.repository import Repository

        project = open_project(request.repo, request.cache_dir, whole_repo=True)
        with open_packages("worktree", project.repo, request.cache_dir) as packages:
            bases = last_releases(Repository(project.repo, project.git_variables), packages)
        findings: list[Finding] = []
        for base, manifests in bases.items():
            self.warn(f"Comparing with the release {base.removeprefix('git:refs/tags/')}.")
            others = set().union(*bases.values()) - manifests
            findings += self._of_revisions(structs.replace(request, old=base), others)[1]
        return project, gate.by_severity({each.fingerprint: each for each in findings}.values())

    def _of_revisions(
        self, request: Request, other_packages: Set[str | None] = frozenset()
    ) -> tuple[Project, list[Finding]]:
        # A change outside the paths can break what is in them, so they only choose findings.
        whole = structs.replace(request, paths=())
        with self._held(open_comparison(whole, self.progress, for_graph=True)) as comparison:
            verify_paths(comparison, request.paths, self.warn, strict=True)
            findings = self._find(comparison, comparison.diff, request.paths, other_packages)
            is_commit = request.merged or (request.staged and request.old is None)
            repository = comparison.resolver.workspace.repository if is_commit else None
        if repository and (parents := request.merged or merge_parents(repository)):

            def between(old: str, new: str) -> list[Finding]:
                sides = structs.replace(whole, old=old, new=new, staged=False, persist=False)
                with open_comparison(sides, self.progress, for_graph=True) as other:
                    return Check(None, self.warn, self.semver)._find(
                        other, other.diff, request.paths
                    )

            refs = comparison.before.ref, comparison.after.ref
            findings = merge_findings(repository, refs, parents, findings, between)
        return comparison.resolver.project, findings

    def _find(
        self,
        comparison: Comparison,
        diff: Diff,
        paths: Sequence[str],
        other_packages: Set[str | None] = frozenset(),
    ) -> list[Finding]:
        settings = comparison.resolver.project.settings.check
        sides = comparison.before, comparison.after
        evidence = Evidence(diff.summary, list(diff.events()), *sides, settings)
        if self.with_reviews:
            self._reviewed.append((comparison, evidence))
        wants_news = self.semver or self.with_news
        if not evidence.has_names and wants_news:
            raise InvalidRequest("--semver and the change log need code that this tool indexed.")
        if not evidence.has_names:
            self.warn(
                "Only the rules on index health were run: "
                "the others need code that this tool indexed."
            )
        findings = gate.find(evidence, paths)
        if not wants_news:
            return findings
        from pairofcleats.api.semver import Releases, judge_versions, package_of

        def is_wanted(path: str | None) -> bool:
            return not path or (in_paths(path) and package_of(evidence, path) not in other_packages)

        in_paths = Pathspec(paths)
        findings = [each for each in findings if is_wanted(each.file)]
        news = News(
            *([e for e in found if is_wanted(e.path)] for found in api_news(*evidence.packages))
        )
        self.news = News(self.news.added + news.added, self.news.deprecated + news.deprecated)
        if self.semver:
            in_git = any(each.identity.commit for each in sides)
            releases = Releases(comparison.resolver.workspace.repository if in_git else None)
            findings, bumps = judge_versions(evidence, findings, news, releases, is_wanted)
            self.bumps += bumps
        return findings

    def _of_stored(self, project: Project, diff_id: str, paths: Sequence[str]) -> list[Finding]:
        stored = reused(Registry(project.cache).find(diff_id))
        hits = list(incompleteness(stored.summary, stored.events()))
        with self._held(reopen(stored, project, self.progress)) as comparison:
            if comparison is None:
                message = (
                    "The two versions behind this diff can no longer be read, "
                    "so it cannot be judged."
                )
                hits.append(Hit("incomplete-diff", None, None, None, message, "gone"))
                return gate.judge(hits, project.settings.check)
            verify_paths(comparison, paths, self.warn, strict=True)
            # The rules need semantic-v2, whichever algorithm the stored diff was made with.
            whole = run_diff((comparison.before, comparison.after), stored.summary.modes, UNLIMITED)
            cuts = gate.judge(hits, project.settings.check)
            return list(dict.fromkeys([*cuts, *self._find(comparison, whole, paths)]))


def _baseline_path(project: Project, named: StrPath | None, is_written: bool) -> Path | None:
    if named:
        return Path(named)
    setting = project.settings.check.baseline
    path = project.repo / setting if setting else None
    if is_written and path is None:
        raise InvalidRequest("--update-baseline needs a file. Name one with --baseline.")
    if is_written and path and not path.resolve().is_relative_to(project.repo):
        raise InvalidRequest("check.baseline lies outside the repository. Name it with --baseline.")
    return path
