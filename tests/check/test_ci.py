"""`check --ci`, the Action and the hook judge the change that they were started for."""

import json
from pathlib import Path

import pytest
import yaml

from tests.support import ROOT
from tests.support.action import run_action
from tests.support.repos import Repo

ZERO, LOST = "0" * 40, "1234567890" * 4
MAIN = {"repository": {"default_branch": "main"}}


def functions(*names):
    return "".join(f"def {name}(): ...\n" for name in names)


@pytest.fixture
def fork(repo):
    """Since `base`, main has removed `theirs` and topic has removed `ours`."""
    repo.commit({"a.py": functions("ours", "x"), "b.py": functions("theirs", "y")}, "base")
    repo.commit({"b.py": functions("y")}, "tip")
    repo.git("checkout", "--quiet", "-b", "topic", "base")
    repo.commit({"a.py": functions("x")}, "head")
    repo.git("checkout", "--quiet", "--detach", "tip")
    repo.git("merge", "--quiet", "--no-ff", "--message", "trial", "head")
    repo.git("tag", "trial")
    repo.git("checkout", "--quiet", "--detach", "tip")
    repo.git("cherry-pick", "head")
    repo.git("tag", "rebased")
    repo.git("update-ref", "refs/remotes/origin/main", "tip")
    repo.git("branch", "--quiet", "-D", "main", "topic")
    return repo


@pytest.fixture
def job(fork, tmp_path, monkeypatch):
    """Checks a tag out, and sets a GitHub event or GitLab's variables. Tags become their ids."""

    def with_ids(value):
        if isinstance(value, dict):
            return {key: with_ids(each) for key, each in value.items()}
        return fork.git("rev-parse", value) if value in fork.git("tag").split() else value

    def start(checkout, facts):
        fork.git("checkout", "--quiet", "--detach", checkout)
        facts = with_ids(facts)
        if not any(key.startswith("CI_") for key in facts):
            (tmp_path / "event.json").write_text(json.dumps(facts))
            facts = {"GITHUB_EVENT_PATH": str(tmp_path / "event.json")}
        for name, value in facts.items():
            monkeypatch.setenv(name, value)

    return start


def pull(head="head"):
    return {"pull_request": {"base": {"ref": "main", "sha": "base"}, "head": {"sha": head}}}


def push(before, after, branch="topic"):
    return {"ref": f"refs/heads/{branch}", "before": before, "after": after} | MAIN


def merge_request(commit, **more):
    facts = {"DIFF_BASE_SHA": "base"} | more
    return {"CI_COMMIT_SHA": commit} | {f"CI_MERGE_REQUEST_{k}": v for k, v in facts.items()}


def blamed(result):
    return [finding["symbol"] for finding in json.loads(result.out)["findings"]]


JOBS = {
    "a trial merge with a stale base": ("trial", pull()),
    "the request's own head": ("head", pull()),
    "a head that was rebased since the event's base": ("rebased", pull("rebased")),
    "a head that merged the target": ("trial", pull("trial")),
    "the target is checked out": ("tip", pull()),
    "the stale target is checked out": ("base", pull()),
    "a merge queue": ("trial", {"merge_group": {"base_sha": "tip", "head_sha": "trial"}}),
    "a push": ("head", push("base", "head")),
    "a new branch": ("head", push(ZERO, "head")),
    "a forced push whose commit before is lost": ("head", push(LOST, "head")),
    "a forced push after a rebase": ("rebased", push("head", "rebased")),
    "a push while another branch is checked out": ("tip", push("base", "head")),
    "GitLab": ("head", merge_request("head")),
    "GitLab's merged result": ("trial", merge_request("trial", EVENT_TYPE="merged_result", SOURCE_BRANCH_SHA="head", TARGET_BRANCH_SHA="tip")),
    "GitLab's merged result, by its commits alone": ("trial", merge_request("trial", SOURCE_BRANCH_SHA="head")),
    "GitLab's fast-forward train": ("rebased", merge_request("rebased", EVENT_TYPE="merge_train", SOURCE_BRANCH_SHA="head", TARGET_BRANCH_SHA="tip")),
    "GitLab's forced push": ("head", {"CI_COMMIT_BEFORE_SHA": LOST, "CI_COMMIT_BRANCH": "topic", "CI_DEFAULT_BRANCH": "main"}),
}  # fmt: skip


@pytest.mark.parametrize("name", JOBS)
def test_only_the_jobs_own_change_is_blamed(job, cli, name):
    job(*JOBS[name])
    assert blamed(cli("check", "--ci", "--json")) == ["ours"]


@pytest.mark.parametrize("name", [name for name in JOBS if "GitLab" not in name])
def test_a_named_base_is_found_among_the_remote_branches(job, cli, name):
    job(*JOBS[name])
    assert blamed(cli("check", "--ci", "git:main...HEAD", "--json")) == ["ours"]


def test_a_push_to_the_named_base_is_judged_by_the_push(job, cli):
    job("tip", push("base", "tip", "main"))
    assert blamed(cli("check", "--ci", "main...HEAD", "--json")) == ["theirs"]


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        (pull(LOST), f"git fetch origin {LOST}"),
        (pull(None), "with itself"),
        (push(LOST, "tip", "main"), f"git fetch origin {LOST}"),
        (MAIN, "no pull request or push"),
        ({"CI_COMMIT_BEFORE_SHA": ZERO, "CI_COMMIT_BRANCH": "main", "CI_DEFAULT_BRANCH": "main"}, "no pull request or push"),
    ],
)  # fmt: skip
def test_a_job_with_nothing_to_compare_is_refused(job, cli, facts, cause):
    job("tip", facts)
    assert cause in cli("check", "--ci").failure(2)


@pytest.mark.parametrize(
    ("checkout", "facts", "cause"),
    [
        ("tip", {}, "HEAD has no commit that main lacks"),
        ("base", MAIN, "HEAD has no commit that main lacks"),
        ("tip", push(LOST, "tip", "main"), "an older base than main"),
    ],
)
def test_a_named_base_that_has_the_change_is_not_asked_for_again(job, cli, checkout, facts, cause):
    job(checkout, facts)
    assert cause in cli("check", "--ci", "main").failure(2)


def test_a_new_branch_with_no_commit_passes_and_says_so(job, cli):
    job("tip", push(ZERO, "tip"))
    result = cli("check", "--ci")
    assert (result.status, "no commit of its own" in result.err) == (0, True)


def test_on_github_it_annotates_and_writes_the_summary(job, cli, tmp_path, monkeypatch):
    job("trial", pull())
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(tmp_path / "summary.md"))
    result = cli("check", "--ci")
    assert (result.status, result.out.startswith("::error file=a.py,line=1,")) == (1, True)
    assert "Failed: 1 error." in (tmp_path / "summary.md").read_text()


@pytest.mark.parametrize(
    ("folder", "inputs", "status"),
    [
        (".", {"base": "main"}, 1),
        (".", {"base": "main", "fail-on": "never"}, 0),
        ("..", {"base": "main"}, 1),
        ("../..", {"base": "main", "working-directory": "{}"}, 1),
        (".", {"working-directory": "missing"}, 2),
    ],
)
def test_the_actions_script(fork, tmp_path, folder, inputs, status):
    fork.git("checkout", "--quiet", "--detach", "head")
    done = run_action(tmp_path, {k: value.format(fork) for k, value in inputs.items()}, folder)
    assert done.status == status, done.err


@pytest.fixture
def hook(cli):
    [entry] = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    return lambda: blamed(cli(*entry["entry"].split()[1:], "--json"))


def test_the_hook_checks_what_is_staged(fork, hook):
    fork.write({"a.py": ""})
    assert hook() == []
    fork.git("add", "a.py")
    assert hook() == ["x"]


def test_the_hook_checks_the_range_that_pre_commit_names(fork, hook, monkeypatch):
    monkeypatch.setenv("PRE_COMMIT_FROM_REF", "origin/main")
    monkeypatch.setenv("PRE_COMMIT_TO_REF", "head")
    assert hook() == ["ours"]


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({}, []),
        ({"a.py": ""}, ["x"]),
        ({"new.py": ""}, ["fresh"]),
        ({"c.py": "from b import theirs\n"}, ["theirs"]),
    ],
)
def test_a_merge_answers_only_for_what_neither_parent_did(fork, hook, edits, expected):
    fork.git("checkout", "--quiet", "--detach", "tip")
    other = fork.commit({"new.py": functions("fresh")})
    fork.git("checkout", "--quiet", "--detach", "head")
    fork.git("merge", "--quiet", "--no-commit", other)
    fork.write(edits)
    fork.git("add", "--all")
    assert hook() == expected


def test_a_shallow_trial_merge_says_how_to_fetch_its_parent(job, fork, cli, tmp_path):
    job("trial", pull())
    fork.git("clone", "--quiet", "--depth=1", "--branch=trial", f"file://{fork}", tmp_path / "flat")
    clone = Repo(Path(tmp_path / "flat"))
    assert "fetch-depth: 0" in cli("check", "--ci", "--repo", clone).failure(2)


def test_a_merge_is_not_excused_by_a_namesake_in_another_file(repo, hook):
    both = {"p.py": functions("load", "p"), "q.py": functions("load", "q")}
    repo.commit(both, "base")
    repo.commit({"p.py": functions("p")}, "tip")
    repo.git("checkout", "--quiet", "--detach", "base")
    repo.commit({"r.py": ""})
    repo.git("merge", "--quiet", "--no-commit", "tip")
    assert hook() == []
    repo.write({"q.py": functions("q")})
    repo.git("add", "--all")
    assert hook() == ["load"]


@pytest.mark.parametrize("order", [("renamed", "removed"), ("removed", "renamed")])
def test_a_merge_follows_a_file_that_a_parent_renamed(repo, hook, order):
    names = [f"name{number}" for number in range(12)]
    repo.commit({"lib/__init__.py": "", "lib/p.py": functions(*names)}, "base")
    repo.commit({"lib/p.py": functions(*names[1:])}, "removed")
    repo.git("checkout", "--quiet", "--detach", "base")
    repo.commit({"lib/p.py": None, "lib/r.py": functions(*names)}, "renamed")
    repo.git("checkout", "--quiet", "--detach", order[0])
    repo.git("merge", "--quiet", "--no-commit", order[1])
    assert hook() == []


@pytest.mark.parametrize("base", ["main", "origin/main", "main..HEAD", "git:main..", "main HEAD"])
def test_every_way_to_name_the_base_judges_the_request(job, cli, base):
    job("tip", pull())
    assert blamed(cli("check", "--ci", "--json", *base.split())) == ["ours"]


def test_two_named_commits_are_compared_as_they_are(job, cli):
    job("tip", pull())
    assert blamed(cli("check", "--ci", "--json", "base", "tip")) == ["theirs"]


@pytest.mark.parametrize("before", ["head", LOST])
def test_a_forced_push_says_what_it_was_compared_with(job, fork, cli, before):
    job("rebased", push(before, "rebased"))
    assert f"forced, so it was compared with {fork.git('rev-parse', 'tip')[:12]}" in (
        cli("check", "--ci").err
    )


@pytest.mark.parametrize(("edits", "expected"), [({}, []), ({"b.py": "z = 1\n"}, ["y"])])
def test_a_push_is_not_blamed_for_what_it_merged_in(job, fork, cli, edits, expected):
    fork.git("checkout", "--quiet", "--detach", "head")
    fork.git("merge", "--quiet", "--message", "merge", "tip")
    fork.commit(edits, "pushed")
    job("pushed", push("head", "pushed"))
    assert blamed(cli("check", "--ci", "--json")) == expected


def test_a_push_that_was_merged_since_is_still_judged(job, fork, cli):
    fork.git("update-ref", "refs/remotes/origin/main", "trial")
    job("head", push("base", "head"))
    assert blamed(cli("check", "--ci", "--json")) == ["ours"]


@pytest.mark.parametrize("base", [[], ["main"]])
def test_a_push_that_deletes_a_branch_passes_and_says_so(job, cli, base):
    job("tip", push("head", ZERO))
    result = cli("check", "--ci", *base)
    assert (result.status, "deletes a branch" in result.err) == (0, True)
