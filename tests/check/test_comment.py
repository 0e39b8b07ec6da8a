"""A job keeps one comment on its pull request and writes SARIF, whatever GitHub answers."""

import json
import threading
import time
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from tests.support.action import run_action
from tests.support.github import BOT, GitHubHost, reply

BUSY = (502, {}, b"<html>Bad gateway</html>")


def functions(*names):
    return "".join(f"def {name}(): ...\n" for name in names)


@pytest.fixture
def github(request):
    with GitHubHost(enterprise=getattr(request, "param", False)) as host:
        yield host


@pytest.fixture
def waits(monkeypatch):
    """The pauses between attempts, which are noted and not taken."""
    noted = []
    monkeypatch.setattr("pairofcleats.api.comment.sleep", noted.append)
    return noted


@pytest.fixture
def push(repo, github, waits, tmp_path, monkeypatch):
    """Pushes files to the pull request, and sets up the job for that."""
    repo.commit({"shop.py": functions("take", "put")}, "base")
    runs = iter(range(1, 100))
    for name, value in {
        "ACTIONS": "true",
        "API_URL": github.api,
        "SERVER_URL": github.url,
        "TOKEN": "job-s3cret",
        "REPOSITORY": "shop/shop",
        "WORKFLOW_REF": "shop/shop/.github/workflows/ci.yml@refs/pull/7/merge",
        "JOB": "api",
        "RUN_ID": "900",
        "WORKSPACE": Path.cwd(),
        "EVENT_NAME": "pull_request",
        "EVENT_PATH": tmp_path / "event.json",
        "STEP_SUMMARY": tmp_path / "summary.md",
    }.items():
        monkeypatch.setenv(f"GITHUB_{name}", str(value))
    monkeypatch.setenv("no_proxy", "*")

    def run(files, source="shop/shop"):
        repo.commit(files)
        base = {"ref": "main", "sha": repo.git("rev-parse", "base")}
        head = {"ref": "topic", "sha": repo.git("rev-parse", "HEAD")}
        pull = {
            "number": 7,
            "base": base | {"repo": {"full_name": "shop/shop"}},
            "head": head | {"repo": {"full_name": source}},
        }
        (tmp_path / "event.json").write_text(json.dumps({"pull_request": pull}))
        monkeypatch.setenv("GITHUB_RUN_NUMBER", str(next(runs)))

    run({"shop.py": functions("put")})
    return run


@pytest.fixture
def check(push, cli):
    def run(*args):
        result = cli("check", "--ci", "--comment", *args)
        assert "s3cret" not in result.out + result.err
        return result

    return run


@pytest.fixture
def mend(push):
    return lambda: push({"shop.py": functions("take", "put", "count")})


def verdicts(github):
    return [next(w for w in ("Failed", "Passed", "") if w in body) for body in github.bodies]


def warning(result):
    [line] = [line for line in result.out.splitlines() if line.startswith("::warning")]
    return line


@pytest.mark.parametrize("github", [False, True], ids=["github.com", "enterprise"], indirect=True)
@pytest.mark.parametrize("token", ["job-s3cret", "app-s3cret", "own-s3cret"])
def test_one_comment_follows_the_pull_request(github, check, mend, repo, monkeypatch, token):
    monkeypatch.setenv("GITHUB_TOKEN", token)
    assert (check().status, verdicts(github)) == (1, ["Failed"])
    mend()
    assert (check().status, verdicts(github)) == (0, ["Passed"])
    assert repo.git("rev-parse", "HEAD") in github.bodies[0]
    assert f"({github.url}/shop/shop/actions/runs/900)" in github.bodies[0]
    assert github.calls == ["GET", "POST", "GET", "GRAPHQL", "PATCH"]


def test_the_findings_stand_above_a_folded_diff(github, check, push):
    push({"shop.py": functions("put") + "def count(shelf):\n    return len(shelf)\n"})
    check()
    above, folded = MarkdownIt().render(github.bodies[0]).split("<details>")
    assert ("Failed: 1 error." in above, "take" in above, "count" in above) == (True, True, False)
    assert "<code>count</code>" in folded.partition("</details>")[0]
    assert "<code>main</code> → <code>topic</code>" in folded


def test_what_the_baseline_accepts_is_no_break_in_the_diff(github, check):
    check()
    assert "This breaks" in github.bodies[0]
    check("--baseline", "accepted.json", "--update-baseline")
    assert ("Passed" in github.bodies[0], "This breaks" in github.bodies[0]) == (True, False)


def test_paths_narrow_the_diff_too(github, check, push):
    push({"other.py": functions("elsewhere")})
    check("--", "shop.py")
    assert ("`take`" in github.bodies[0], "other.py" in github.bodies[0]) == (True, False)


def test_a_stored_diff_is_shown_too(github, check, cli):
    check("--diff", cli("diff", "base", "HEAD", "--json").json["diffId"])
    assert "`take` removed" in github.bodies[0].partition("<details>")[2]


def test_each_release_that_was_compared_has_a_diff(github, push, repo, cli):
    for name in ("one", "two"):
        manifest = f'[package]\nname = "{name}"\nversion = "1.0.0"\n'
        files = {f"{name}/Cargo.toml": manifest, f"{name}/src/lib.rs": "pub fn a() {}\n"}
        repo.commit(files, f"{name}-v1.0.0")
    push({"one/src/lib.rs": "", "two/src/lib.rs": ""})
    assert cli("check", "--semver", "--comment").status == 1
    assert github.bodies[0].count("<details>") == 2


def test_the_same_report_is_not_written_again(github, check):
    check()
    check()
    assert github.calls == ["GET", "POST", "GET", "GRAPHQL"]


def test_the_comment_is_found_on_a_later_page(github, check, mend):
    for number in range(230):
        github.add("owner", f"Remark {number}")
    check()
    mend()
    check()
    assert verdicts(github)[230:] == ["Passed"]


@pytest.mark.parametrize(
    ("login", "prefix"),
    [("owner", "> "), ("owner", ""), ("github-actions", ""), ("app[bot]", ""), (None, ""), (BOT, "You wrote: ")],
)  # fmt: skip
def test_a_copy_of_the_marker_is_left_alone(github, check, mend, login, prefix):
    check()
    copy = prefix + github.comments.pop()["body"].replace("run=1 ", "run=99 ")
    github.add(login, copy)
    check()
    mend()
    check()
    assert (github.bodies[0], verdicts(github)[1:]) == (copy, ["Passed"])


@pytest.mark.parametrize("answer", [reply(404, {}), reply(200, {"data": None, "errors": []})])
def test_a_token_of_unknown_owner_is_taken_for_the_jobs(github, check, mend, answer):
    check()
    mend()
    github.script["GRAPHQL"] = [answer]
    check()
    assert verdicts(github) == ["Passed"]


def test_a_comment_that_is_deleted_meanwhile_is_made_again(github, check, mend):
    check()
    mend()
    github.script["PATCH"] = [lambda serve: github.comments.clear() or serve()]
    check()
    assert (verdicts(github), github.calls[-2:]) == (["Passed"], ["PATCH", "POST"])


def test_twins_from_a_race_become_one_comment(github, check, mend):
    check()
    github.add(BOT, github.bodies[0])
    mend()
    check()
    assert verdicts(github) == ["Passed"]


def test_an_earlier_run_does_not_overwrite_a_later_one(github, check, mend, monkeypatch):
    mend()
    check()
    monkeypatch.setenv("GITHUB_RUN_NUMBER", "1")
    written = github.bodies
    assert ("A later run" in check().err, github.bodies) == (True, written)


@pytest.mark.parametrize(
    ("variables", "args", "count"),
    [
        ({"JOB": "other"}, [], 2),
        ({"WORKFLOW_REF": "shop/shop/.github/workflows/other.yml@refs/pull/7/merge"}, [], 2),
        ({"WORKSPACE": ".."}, [], 2),
        ({}, ["--comment-key", "--> @all"], 2),
        ({}, ["--", "shop.py"], 2),
        ({"WORKFLOW_REF": "shop/renamed/.github/workflows/ci.yml@refs/heads/main"}, [], 1),
        ({}, ["--fail-on", "never"], 1),
    ],
)
def test_each_check_has_its_own_comment(github, check, monkeypatch, variables, args, count):
    check()
    for name, value in variables.items():
        monkeypatch.setenv(f"GITHUB_{name}", value)
    check(*args)
    check(*args)
    assert len(set(github.bodies)) == len(github.bodies) == count


@pytest.mark.parametrize("has_comment", [False, True])
def test_a_check_that_cannot_run_takes_back_its_verdict(github, check, mend, has_comment):
    mend()
    if has_comment:
        check()
    assert "nowhere" in check("nowhere").failure(2)
    assert ["no verdict" in body for body in github.bodies] == [True] * has_comment


def test_a_huge_report_is_cut_to_fit_and_the_summary_has_more(github, check, push, repo, tmp_path):
    def module(start):
        return functions(*(f"{start}_{'長' * 30}_{n}" for n in range(40)))

    push({f"m{n}.py": module(f"old{n}") for n in range(25)})
    repo.git("tag", "--force", "base")
    push({f"m{n}.py": module(f"new{n}").replace("()", "(a): return a  #") for n in range(25)})
    assert check().status == 1
    [body] = github.bodies
    assert 50_000 < len(body.encode()) <= 65_536
    assert "Failed: 1,000 errors" in body
    assert MarkdownIt().render(body).count("</details>") == body.count("<details>") > 0
    assert 2 * len(body.encode()) < (tmp_path / "summary.md").stat().st_size <= 1 << 20


def test_names_stay_text(github, check, push):
    push({"<b>/</details>.md": "# </details><img src=x>\n\ntext\n"})
    check("--comment-key", "</sub><img src=x>")
    page = MarkdownIt().render(github.bodies[0])
    assert ("<img" in page, "<b>" in page) == (False, False)
    assert page.count("</details>") == page.count("<details>")


@pytest.mark.parametrize("status", [0, 1])
def test_a_forks_read_only_token_only_warns(github, check, push, tmp_path, monkeypatch, status):
    push({"shop.py": functions("put", "count" if status else "take", "list")}, "fork/shop")
    monkeypatch.setenv("GITHUB_TOKEN", "fork-s3cret")
    result = check()
    assert (result.status, github.calls, github.bodies) == (status, ["GET", "POST"], [])
    assert "from a fork gets a read-only token" in warning(result)
    above, folded = (tmp_path / "summary.md").read_text().split("<details>")
    assert (("Passed", "Failed")[status] in above, "`list`" in folded) == (True, True)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("TOKEN", "fork-s3cret", "pull-requests: write"),
        ("TOKEN", "old-s3cret", "401 (Bad credentials)"),
        ("TOKEN", "", "GITHUB_TOKEN is not set"),
        ("TOKEN", "job-s3cret\nHost: x", "a header cannot"),
        ("API_URL", "file:///", "HTTP(S)"),
        ("API_URL", "http://me:s3cret@127.0.0.1", "no password"),
        ("API_URL", "", "GITHUB_API_URL is not set"),
        ("REPOSITORY", "shop/shop/issues?", "OWNER/NAME"),
        ("REPOSITORY", "shop/other", "404 (Not Found)"),
    ],
)
def test_a_job_that_is_set_up_wrongly_is_told_how(github, check, monkeypatch, name, value, cause):
    monkeypatch.setenv(f"GITHUB_{name}", value)
    result = check()
    assert (result.status, github.bodies) == (1, [])
    assert cause in warning(result)


def test_a_warning_stays_out_of_json(check, monkeypatch):
    monkeypatch.setenv("GITHUB_TOKEN", "fork-s3cret")
    result = check("--json")
    assert (json.loads(result.out)["ok"], "answered 403" in result.err) == (False, True)


def test_a_push_has_nowhere_to_comment(github, check, repo, tmp_path):
    event = {"before": repo.git("rev-parse", "base"), "after": repo.git("rev-parse", "HEAD")}
    (tmp_path / "event.json").write_text(json.dumps(event))
    result = check()
    assert (result.status, github.calls, "::warning" in result.out) == (1, [], False)
    assert "no comment was written" in result.err


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ([BUSY, BUSY], [1, 4]),
        ([(200, {}, b"<html>")], [1]),
        ([reply(429, {}, Retry_After=7)], [7]),
        ([reply(429, {}, Retry_After="soon")], [60]),
        ([reply(403, {"message": "You have exceeded a secondary rate limit."})], [60]),
        ([lambda _: reply(403, {}, X_RateLimit_Remaining=0, X_RateLimit_Reset=int(time.time()) + 40)], [pytest.approx(30, abs=10)]),
    ],
)  # fmt: skip
def test_a_passing_failure_is_waited_out(github, check, waits, answers, expected):
    github.script["GET"] = list(answers)
    check()
    assert (verdicts(github), waits) == (["Failed"], expected)


@pytest.mark.parametrize(
    ("answer", "attempts", "cause"),
    [
        (BUSY, 3, "answered 502. Run the job again"),
        (reply(403, {"message": "API rate limit exceeded"}, Retry_After=3600), 1, "rate limit"),
        (reply(422, {"message": "Failed", "errors": [{"message": "Locked"}]}), 1, "Failed: Locked"),
        (reply(400, {"message": "Bearer job-s3cret\n::error::no"}), 1, "(Bearer *** ::error::no)"),
    ],
)
def test_a_lasting_failure_only_warns(github, check, mend, answer, attempts, cause):
    mend()
    github.script["POST"] = [answer] * 9
    result = check()
    assert (result.status, github.calls.count("POST")) == (0, attempts)
    assert cause in warning(result)


def test_a_write_that_worked_but_failed_to_say_so_is_not_repeated(github, check):
    github.script["POST"] = [lambda serve: serve() and BUSY]
    assert ("::warning" in check().out, verdicts(github)) == (False, ["Failed"])


def test_a_server_that_never_answers_only_warns(github, check, monkeypatch):
    monkeypatch.setattr("pairofcleats.api.github.TIMEOUT_SECONDS", 0.05)
    done = threading.Event()
    github.script["GET"] = [lambda serve: done.wait(60) and serve()] * 3
    result = check()
    done.set()
    assert (result.status, "timed out" in warning(result)) == (1, True)


@pytest.mark.parametrize("status", [301, 307])
def test_a_renamed_repository_is_followed(github, check, status):
    github.script["POST"] = [reply(status, {}, Location="/repositories/1/issues/7/comments")]
    check()
    assert verdicts(github) == ["Failed"]


@pytest.mark.parametrize("header", ["Location", "Link"])
def test_the_token_goes_to_no_other_server(github, check, header):
    with GitHubHost() as other:
        url = f"{other.url}/repos/shop/shop/issues/7/comments"
        moved, paged = reply(307, {}, Location=url), reply(200, [], Link=f'<{url}>; rel="next"')
        github.script["GET"] = [moved if header == "Location" else paged]
        assert "the token goes only to" in warning(check())
        assert other.requests == []


@pytest.mark.parametrize(
    ("answer", "cause"),
    [(reply(302, {}, Location="/"), "redirected"), (reply(200, [], Link='</>; rel="next"'), "100 pages")],
)  # fmt: skip
def test_a_circle_of_links_ends(github, check, answer, cause):
    github.script["GET"] = [answer] * 200
    assert cause in warning(check())


def test_a_key_without_a_comment_is_refused(push, cli):
    assert "--comment" in cli("check", "--ci", "--comment-key", "x").failure(2)


def test_sarif_is_written_beside_the_annotations(push, cli):
    result = cli("check", "--ci", "--sarif", "out/check.sarif")
    assert (result.status, result.out.startswith("::error file=shop.py")) == (1, True)
    assert Path("out/check.sarif").read_text() == cli("check", "--ci", "--format", "sarif").out


def test_sarif_of_a_pass_replaces_the_findings_before(mend, cli):
    cli("check", "--ci", "--sarif", "check.sarif")
    mend()
    assert cli("check", "--ci", "--sarif", "check.sarif").status == 0
    assert json.loads(Path("check.sarif").read_text())["runs"][0]["results"] == []


def test_sarif_that_cannot_be_written_is_an_error(push, cli):
    assert "shop.py" in cli("check", "--ci", "--sarif", "shop.py/check.sarif").failure(3)


@pytest.mark.parametrize(("token", "comments"), [("job-s3cret", 1), ("fork-s3cret", 0)])
def test_the_action_comments_and_writes_sarif(github, push, tmp_path, token, comments):
    inputs = {"comment": "true", "comment-key": "a $(b) c", "sarif": "my results/check.sarif"}
    result = run_action(tmp_path, inputs, cwd=tmp_path, job_token=token)
    assert (result.status, result.out.startswith("::error file=shop.py")) == (1, True), result.err
    assert ["a $(b) c" in body for body in github.bodies] == [True] * comments
    assert ("--comment" in result.err, "s3cret" in result.out + result.err) == (True, False)
    [run] = json.loads((tmp_path / inputs["sarif"]).read_text())["runs"]
    assert len(run["results"]) == 1
    assert "Failed: 1 error." in (tmp_path / "summary.md").read_text()


def test_the_action_takes_another_token(github, push, tmp_path):
    run_action(tmp_path, {"comment": "True", "token": "app-s3cret"})
    assert [comment["user"]["login"] for comment in github.comments] == ["app[bot]"]


@pytest.mark.parametrize(
    ("inputs", "status"), [({}, 1), ({"comment-key": "x"}, 1), ({"comment": "yes"}, 2)]
)
def test_the_action_comments_only_when_asked(github, push, tmp_path, inputs, status):
    assert (run_action(tmp_path, inputs).status, github.calls) == (status, [])
