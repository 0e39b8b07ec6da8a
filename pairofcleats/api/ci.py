"""Which two commits a job should compare, by the environment of GitHub, GitLab or pre-commit."""

import os
from pathlib import Path
from typing import TypeGuard

from msgspec import Struct, field

from pairofcleats import jsontext
from pairofcleats.errors import CorruptIndex, InvalidRequest, NotFound, Warn
from pairofcleats.git.repository import Repository
from pairofcleats.versions.refs import parse_argument


class _Hosted(Struct):
    full_name: str | None = None
    default_branch: str | None = None


class _Branch(Struct):
    ref: str | None = None
    sha: str | None = None
    repo: _Hosted | None = None


class PullRequest(Struct):
    number: int | None = None
    base: _Branch = field(default_factory=_Branch)
    head: _Branch = field(default_factory=_Branch)

    @property
    def is_from_fork(self) -> bool:
        """A fork that was deleted is no repository at all."""
        return self.head.repo != self.base.repo


class _MergeGroup(Struct):
    base_sha: str | None = None
    head_sha: str | None = None


class _GitHubEvent(Struct):
    pull_request: PullRequest | None = None
    merge_group: _MergeGroup | None = None
    ref: str | None = None
    before: str | None = None
    after: str | None = None
    repository: _Hosted | None = None


class _Proposal(Struct, frozen=True):
    """A pull or merge request. Each of `targets` names the target branch, at some time."""

    targets: list[str | None]
    head: str | None
    is_merged: bool = False


class _Push(Struct, frozen=True):
    """`before` is None for a job that no push started, and all zeros for a new branch or tag."""

    before: str | None
    after: str | None
    branch: str | None
    default_branch: str | None


def hook_range(repository: Repository) -> str | None:
    """What `pre-commit run --from-ref A --to-ref B` asks for."""
    old, new = os.environ.get("PRE_COMMIT_FROM_REF"), os.environ.get("PRE_COMMIT_TO_REF")
    if not (old and new):
        return None
    old, new = repository.commit(old), repository.commit(new)
    return f"git:{repository.attempt('merge-base', old, new) or old}..git:{new}"


def named_base(old: str | None, new: str | None) -> str | None:
    """The revision that the arguments compare the checkout with, if that is what they do."""
    if old is None or (".." in old and new is not None):
        return None
    base, _, head = old.partition("..." if "..." in old else "..")
    if not base or (new or head).removeprefix("git:") not in ("", "HEAD"):
        return None
    ref = parse_argument(base)
    return ref.value if ref.kind == "git" else None


def ci_range(repository: Repository, base: str | None, warn: Warn) -> tuple[str, list[str]]:
    """The job's change, as `A..B`, and the commits of the default branch that it merged in.

    `base` takes the place of the branch that the event targets.
    """
    job, merged = _job(), []
    if isinstance(job, _Push) and job.after and not _names_commit(job.after):
        warn("This push deletes a branch or a tag, so there is nothing to check.")
        return "git:HEAD..git:HEAD", []
    named = base
    if base is not None:
        # A job's checkout is detached, and has the other branches only as those of `origin`.
        remote = repository.find_commit(base) or repository.find_commit(f"origin/{base}")
        base = remote or repository.commit(base)
    if isinstance(job, _Proposal):
        old, new = _of_proposal(repository, job, base)
    else:
        old, new = _of_push(repository, job, base, named)
        before = repository.find_commit(job.before) if job.before else None
        if old == before:
            merged = _taken_in(repository, job, old, new)
        elif _names_commit(job.before) and not (before and repository.is_ancestor(before, new)):
            warn(
                f"This push was forced, so it was compared with {old[:12]}, where its branch "
                f"starts, and not with {job.before}, which it replaced. To see what it lost of "
                f"that, run `git fetch origin {job.before}` and `check {job.before} {new}`."
            )
    if old == new:
        warn("This push brings no commit of its own, so there is nothing to check.")
    return f"git:{old}..git:{new}", merged


def pull_request() -> PullRequest | None:
    """The one that a GitHub job is for."""
    pull = _github_event().pull_request
    return pull if pull and pull.number else None


def branch_names(base: str | None) -> tuple[str, str] | None:
    """What readers of a pull request call its two sides."""
    pull = pull_request()
    if pull and pull.base.ref and pull.head.ref:
        return base or pull.base.ref, pull.head.ref
    return None


def _github_event() -> _GitHubEvent:
    path = os.environ.get("GITHUB_EVENT_PATH")
    try:
        return (path and jsontext.read_document(Path(path), _GitHubEvent)) or _GitHubEvent()
    except CorruptIndex as error:
        advice = "Check that GITHUB_EVENT_PATH names the job's event."
        raise CorruptIndex(error.problem, advice) from None


def _job() -> _Proposal | _Push:
    get, event = os.environ.get, _github_event()
    if pull := event.pull_request:
        targets = [pull.base.sha, pull.base.ref and f"origin/{pull.base.ref}"]
        return _Proposal(targets, pull.head.sha)
    if group := event.merge_group:
        return _Proposal([group.base_sha], group.head_sha)
    if diff_base := get("CI_MERGE_REQUEST_DIFF_BASE_SHA"):
        is_merged = get("CI_MERGE_REQUEST_EVENT_TYPE") in ("merged_result", "merge_train")
        source = None if is_merged else get("CI_MERGE_REQUEST_SOURCE_BRANCH_SHA")
        targets = [diff_base, get("CI_MERGE_REQUEST_TARGET_BRANCH_SHA")]
        return _Proposal(targets, source or get("CI_COMMIT_SHA"), is_merged)
    if get("GITHUB_EVENT_PATH"):
        branch = (event.ref or get("GITHUB_REF") or "").removeprefix("refs/heads/")
        default = event.repository and event.repository.default_branch
        return _Push(event.before, event.after, branch, default or None)
    before = get("CI_COMMIT_BEFORE_SHA") if get("CI_PIPELINE_SOURCE", "push") == "push" else None
    return _Push(before, get("CI_COMMIT_SHA"), get("CI_COMMIT_BRANCH"), get("CI_DEFAULT_BRANCH"))


def _of_proposal(repository: Repository, job: _Proposal, base: str | None) -> tuple[str, str]:
    checked_out = repository.commit("HEAD")
    parents = repository.parents(checked_out)
    is_trial_merge = len(parents) == 2 and (
        parents[1] == job.head or (job.is_merged and job.head in (None, checked_out))
    )
    if is_trial_merge and base is None:
        return repository.commit(parents[0]), checked_out
    named = [base] if base else [target for target in job.targets if target]
    if not named:
        raise InvalidRequest("--ci found no target in the job's event. Name the base instead.")
    targets = [*filter(None, map(repository.find_commit, named))] or [repository.commit(named[0])]
    head = _newer_side(repository, job.head)
    if job.head and all(repository.is_ancestor(head, target) for target in targets):
        head = repository.commit(job.head)  # The target is checked out, and holds the change.
    forks = {repository.merge_base(target, head) for target in targets} - {head}
    if not forks or (job.head is None and head in targets):
        raise InvalidRequest(
            "--ci would compare the target branch with itself. Check out the pull request, "
            "or name the two commits."
        )
    # The event's base may be stale, so the last of the commits that both have is the one.
    return repository.run("merge-base", "--independent", *sorted(forks)).split()[0], head


def _of_push(
    repository: Repository, job: _Push, base: str | None, named: str | None
) -> tuple[str, str]:
    """`base` is the commit of what the user `named`."""
    head = _newer_side(repository, job.after)
    if base and (fork := repository.merge_base(base, head)) != head:
        return fork, head
    is_new = not _names_commit(job.before)
    before = repository.find_commit(job.before) if _names_commit(job.before) else None
    if before and repository.is_ancestor(before, head):
        return before, head
    if job.default_branch and job.branch != job.default_branch:
        # A forced push may have been rebased, and what it took in from there is not its own.
        fork = repository.merge_base(f"origin/{job.default_branch}", head)
        if fork != head or (job.before and not before and is_new):
            return fork, head
    if before:
        return before, head
    if not is_new:
        other = f"an older base than {named}, which has the push already" if named else "the base"
        raise NotFound(
            f"The commit before the push, {job.before}, is not in this clone. Fetch it with "
            f"`git fetch origin {job.before}`, or name {other}."
        )
    if named:
        raise InvalidRequest(
            f"--ci has nothing to compare, because HEAD has no commit that {named} lacks. "
            "Check out the branch that has the change, or name an older base, such as a release "
            "tag. To check uncommitted edits, leave out --ci."
        )
    raise InvalidRequest("--ci found no pull request or push to compare. Name the base instead.")


def _taken_in(repository: Repository, job: _Push, old: str, new: str) -> list[str]:
    """The last of the default branch's own commits that a push to another branch brings."""
    if not job.default_branch or job.branch == job.default_branch:
        return []
    tip = repository.find_commit(f"origin/{job.default_branch}")
    if tip is None:
        return []
    pushed = set(repository.run("rev-list", new, f"^{old}", "--").split())
    # By first parents, because the default branch may have merged this push since.
    own = repository.run("rev-list", "--first-parent", tip, f"^{old}", "--").split()
    last = next((commit for commit in own if commit in pushed), new)
    return [] if last == new else [last]


def _names_commit(sha: str | None) -> TypeGuard[str]:
    """An event has all zeros for the side on which a branch or a tag does not exist."""
    return bool(sha and sha.strip("0"))


def _newer_side(repository: Repository, wanted: str | None) -> str:
    """What is checked out, unless that lacks the commit that the job is for."""
    head = repository.commit("HEAD")
    if not _names_commit(wanted):
        return head
    commit = repository.find_commit(wanted)
    if commit is None:
        raise NotFound(
            f"The job is for the commit {wanted}, which is not in this clone. Check it out, "
            f"or fetch it with `git fetch origin {wanted}`."
        )
    return head if repository.is_ancestor(commit, head) else commit
