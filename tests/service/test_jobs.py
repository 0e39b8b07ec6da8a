"""Branches, retries and the list of jobs."""

import signal
import time

import pytest

from tests.service import RATE, SHOP, real_only, start_big_job, stores
from tests.support.servers import wait_until
from tests.support.service import Client, Service
from tests.sync import SHELF


def branch_of(client, job):
    return client.get(f"/repos/{job['repoId']}")["branch"]


def test_the_branch_that_is_asked_for_is_indexed_and_stays(service, client):
    repo = service.new_repo(SHOP)
    first = client.index(repo)
    repo.git("switch", "--quiet", "--create", "dev")
    commit = repo.commit({"tax.py": None, "rates.py": RATE})
    repo.git("switch", "--quiet", "main")
    dev = client.index(repo, branch="dev")
    assert (dev["repoId"], dev["branch"], dev["commit"]) == (first["repoId"], "dev", commit)
    assert client.names(dev, "search", q="tax_rate")[0] == "rates.py:tax_rate"
    assert client.index(repo)["commit"] == commit
    assert client.index(repo, branch="main")["commit"] == first["commit"]


def test_a_mistyped_branch_fails_only_its_own_job(service, client):
    repo = service.new_repo(SHOP)
    for _ in ("before the first commit is indexed", "and after"):
        failed = client.wait(client.submit(repo, branch="mian"))
        assert (failed["state"], failed["attempts"]) == ("failed", 1)
        assert "refs/heads/mian. Name a branch that exists" in failed["error"]
        assert branch_of(client, client.index(repo)) == "main"


def test_a_renamed_default_branch_is_followed_and_a_named_one_is_not(service, client):
    repo = service.new_repo(SHOP)
    client.index(repo)
    repo.git("branch", "--move", "trunk")
    followed = client.index(repo)
    assert followed["counts"]["warnings"] == [
        "There is no branch main, so the default branch trunk takes its place."
    ]
    client.index(repo, branch="trunk")
    repo.git("branch", "--move", "stem")
    assert "refs/heads/trunk" in client.wait(client.submit(repo))["error"]
    assert branch_of(client, client.index(repo, branch="stem")) == "stem"


def test_a_ref_that_is_not_the_branch_gets_a_warning(service, client):
    repo = service.new_repo(SHOP)
    [warning] = client.index(repo, ref="dev\0")["counts"]["warnings"]
    assert warning.startswith("The branch main was indexed, and not the ref dev")
    assert client.index(repo, ref="refs/heads/main")["counts"]["warnings"] == []


def test_requests_for_two_branches_do_not_merge(service, client):
    repo = service.new_repo(SHOP)
    repo.git("branch", "dev")
    service.git_host.open.clear()
    client.wait(client.submit(repo), "running")
    waiting = client.submit(repo, branch="dev")
    refused = client.call("POST", "/index", {"url": repo.url, "branch": "main"})
    assert (refused.status, "branch dev is waiting" in refused.json()["message"]) == (409, True)
    service.git_host.open.set()
    assert client.wait(waiting)["branch"] == "dev"


def drop_the_connection(request):
    request.connection.shutdown(2)
    return 200, {}, b""


@pytest.mark.parametrize(
    ("fault", "times", "state", "attempts"),
    [
        (drop_the_connection, 1, "succeeded", 2),
        (lambda request: (503, {}, b""), 2, "succeeded", 3),
        (lambda request: (503, {}, b""), 9, "failed", 3),
        (lambda request: (404, {}, b""), 9, "failed", 1),
    ],
    ids=["dropped", "busy", "busy for good", "not found"],
)
def test_only_passing_faults_are_retried_and_not_for_ever(
    service, client, monkeypatch, fault, times, state, attempts
):
    host, faults = service.git_host, [fault] * times
    answer = host.answer
    monkeypatch.setattr(
        host,
        "answer",
        lambda request, body: faults.pop()(request) if faults else answer(request, body),
    )
    job = client.wait(client.submit(service.new_repo(SHOP, "private"), token=host.token))
    assert (job["state"], job["attempts"]) == (state, attempts)
    outcomes = [line["outcome"] for line in service.logged(job)]
    assert outcomes == ["retrying"] * (attempts - 1) + [state]


def test_a_job_outlasts_a_stop_that_reaches_git_too(service, client):
    service.git_host.open.clear()
    asked = len(service.git_host.requests)
    job = client.submit(service.new_repo(SHOP))
    wait_until(lambda: len(service.git_host.requests) > asked)
    service.stop()
    service.git_host.open.set()
    service.start()
    assert client.wait(job)["state"] == "succeeded"


def test_the_log_has_a_line_for_each_job(service, client):
    repo = service.new_repo(SHOP)
    job = client.index(repo)
    [line] = service.logged(job)
    assert float(line.pop("seconds")) >= 0
    assert line == {
        "job": job["jobId"],
        "tenant": client.name,
        "repo": repo.url,
        "outcome": "succeeded",
        "attempt": "1",
        "branch": "main",
        "commit": job["commit"],
        "files": "3",
        "embedded": str(job["counts"]["embedded"]),
    }


def test_lists_come_whole_or_in_pages(service, client):
    callers = "".join(f"def caller_{n}(): tax_rate()\n" for n in range(150))
    repos = [service.new_repo({"tax.py": RATE + callers}), *(service.new_repo(SHOP) for _ in "ab")]
    jobs = [client.index(repo) for repo in repos]
    jobs.append(client.wait(client.submit(repos[0], branch="none")))
    assert client.get("/jobs") == {"jobs": jobs[::-1]}
    assert client.pages("/jobs", "jobs", limit=2) == [jobs[:1:-1], jobs[1::-1]]
    assert client.get("/jobs", state="failed")["jobs"] == [jobs[3]]
    assert client.get("/jobs", repoId=jobs[1]["repoId"])["jobs"] == [jobs[1]]

    [whole] = client.pages("/repos", "repos")
    assert client.pages("/repos", "repos", limit=2) == [whole[:2], whole[2:]]
    route = f"/repos/{jobs[0]['repoId']}/callers"
    [whole] = client.pages(route, "results", symbol="tax_rate")
    assert len(whole) == 150
    assert client.pages(route, "results", symbol="tax_rate", limit=99) == [whole[:99], whole[99:]]

    other, cursor = service.new_client(), client.get("/jobs", limit=1)["nextCursor"]
    assert other.get("/jobs") == other.get("/jobs", cursor=cursor) == {"jobs": []}
    assert other.call("GET", "/jobs", repoId=jobs[0]["repoId"]).status == 404
    for wrong in (cursor, "é", "x"):
        assert client.call("GET", "/repos", cursor=wrong).status == 400


@real_only
def test_a_job_outlasts_a_restart_of_the_scheduler(service, servers, client):
    _, job = start_big_job(service, client)
    cluster = [servers.processes[name] for name in ("scheduler", "worker-1", "worker-2")]
    for process in cluster:
        process.stop()
    for process in cluster:
        process.start()
    done = client.wait(job)
    assert (done["state"], done["attempts"] > 1) == ("succeeded", True)
    assert client.names(job, "search", q="f7_1")[0] == "gen/m7.py:f7_1"


@real_only
def test_a_job_outlasts_a_dropped_connection_to_the_catalog(service, client):
    repo = service.new_repo(SHOP)
    client.index(repo)
    repo.commit({"shelf.py": SHELF})
    with stores.connected(service) as connection:
        connection.exec_driver_sql("LOCK TABLE versions IN EXCLUSIVE MODE")
        job = client.submit(repo)
        blocked = "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted"
        wait_until(lambda: stores.query(service, blocked))
    done = client.wait(job)
    assert (done["state"], done["attempts"]) == ("succeeded", 2)


@real_only
def test_after_an_outage_the_first_process_back_leaves_the_jobs_of_the_other(
    service, servers, client
):
    second = Service(service.home, service.environment, service.git_host).start()
    try:
        service.git_host.open.clear()
        private = service.new_repo(SHOP, "private")
        job = Client(second, client.key).submit(private, token=service.git_host.token)
        # Only once it waits for the git host is the job done with reading the catalog.
        wait_until(lambda: any(private.path.name in path for path in service.git_host.asked))
        servers.processes["postgres"].stop()
        second.send_signal(signal.SIGSTOP)
        try:
            time.sleep(11)  # Longer than a lease.
            servers.processes["postgres"].start()
            service.wait_until_healthy()
            time.sleep(3)
        finally:
            second.send_signal(signal.SIGCONT)
        service.git_host.open.set()
        done = client.wait(job)
        assert (done["state"], done["attempts"]) == ("succeeded", 1)
    finally:
        second.stop()
