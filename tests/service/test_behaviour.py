"""Indexing and queries, on the embedded parts and on real servers."""

import hashlib
import io
import json
import os
import signal
import sqlite3
import subprocess
import tarfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import obstore
import pytest
import zstandard

from tests.service import RATE, SHOP, real_only, start_big_job, stores
from tests.support import tree
from tests.support.cli import spawn
from tests.support.schemas import validate
from tests.support.servers import wait_until
from tests.support.service import Client, Service
from tests.sync import POSTAGE, SHELF, TOTAL


def assert_equals_a_reindex(client, repo, job):
    place = stores.place_of(client.service, job["repoId"])
    incremental = stores.contents(client.service, *place)
    full = client.index(repo, "/reindex")
    assert full["counts"]["reused"] == 0 < full["counts"]["embedded"]
    assert stores.contents(client.service, *place) == incremental
    assert all(incremental[store] for store in incremental.keys() - {"packages"})


def test_a_first_job_then_only_what_changed(service, client):
    repo = service.new_repo(SHOP)
    first = client.index(repo, ref="refs/pull/1/head")
    assert (first["counts"]["filesAdded"], first["progress"]["phase"]) == (3, "done")
    assert client.names(first, "search", q="postage")[0] == "cart.py:postage"
    assert client.names(first, "callers", symbol="tax_rate") == ["cart.py:total"]
    assert client.names(first, "callees", symbol="total", file="cart.py") == ["tax.py:tax_rate"]

    repo.git("branch", "other")
    commit = repo.commit({"tax.py": "\n" + RATE.replace("RATES", "TABLE")})
    second = client.index(repo, ref="other")
    assert [second["counts"][name] for name in ("filesChanged", "embedded", "shards")] == [1, 1, 1]
    assert client.names(second, "callers", symbol="tax_rate") == ["cart.py:total"]
    assert client.get("/repos")["repos"] == [
        {
            "repoId": first["repoId"],
            "url": repo.url,
            "branch": "main",
            "lastIndexedCommit": commit,
            "commits": [first["commit"], commit],
        }
    ]

    repo.commit({"tax.py": None})
    third = client.index(repo)
    assert [third["counts"][name] for name in ("filesRemoved", "embedded", "shards")] == [1, 0, 0]
    assert client.names(third, "callees", symbol="total") == []
    assert "tax.py:tax_rate" not in client.names(third, "search", q="tax_rate")


def test_search_leaves_paths_out_and_numbers_its_lines(service, client):
    job = client.index(service.new_repo(SHOP))
    found = client.get(f"/repos/{job['repoId']}/search?q=tax_rate&path=*.py&path=:!cart.py")
    assert ({hit["file"] for hit in found["results"]}, found["warnings"]) == ({"tax.py"}, [])
    assert found["results"][0]["snippetLines"] == [1, 2]


def test_the_diff_of_two_kept_commits_is_that_of_the_command_line(service, client, cli):
    repo = service.new_repo(SHOP)
    first = client.index(repo)
    repo.commit({"cart.py": TOTAL, "post.py": POSTAGE, "README.md": "# Shop", "tax.py": "def (:"})
    assert "tax.py does not parse" in client.index(repo)["counts"]["warnings"][0]
    assert (
        client.events(first, **{"from": first["commit"][:8]})
        == cli("diff", "HEAD~", "HEAD", "--repo", repo, "--compact").events
    )
    summary = client.get(f"/repos/{first['repoId']}/diff", **{"from": first["commit"]})
    validate("diff_summary", summary)
    assert (
        summary["diffId"] == cli("diff", "HEAD~", "HEAD", "--repo", repo, "--json").json["diffId"]
    )


def test_a_series_of_commits_equals_a_reindex_and_the_last_ten_are_kept(service, client):
    repo = service.new_repo(SHOP)
    jobs = [client.index(repo)]
    for files in (
        {"rates.py": RATE + SHELF},
        {"cart.py": "from rates import tax_rate\n" + TOTAL},
        {"tax.py": None, "a'\"b.json": '{"\\u0000": "\0"}', "logo": b"\0\1"},
        {"rates.py": "from moved import tax_rate\n", "moved.py": RATE},
        *({"cart.py": "from rates import tax_rate\n" + "\n" * n + TOTAL} for n in (1, 2, 1)),
        *[{}] * 3,
    ):
        repo.commit(files)
        jobs.append(client.index(repo))
    assert client.names(jobs[0], "callees", symbol="total") == ["moved.py:tax_rate"]
    kept = [job["commit"] for job in jobs[1:]]
    assert client.get(f"/repos/{jobs[0]['repoId']}")["commits"] == kept
    keys = stores.object_keys(service, jobs[0]["repoId"])
    assert [key.split("/")[2:] for key in keys] == [
        [c, n] for c in sorted(kept) for n in ("manifest.jsonl.zst", "snapshot.tar.zst")
    ]

    def unpacked(key):
        return (
            zstandard.ZstdDecompressor()
            .decompressobj()
            .decompress(bytes(obstore.get(stores.objects(service), key).bytes()))
        )

    with tarfile.open(fileobj=io.BytesIO(unpacked(keys[1]))) as archive:
        hashes = {
            m.name: hashlib.sha256(archive.extractfile(m).read()).hexdigest() for m in archive
        }
    assert hashes == {
        row["path"]: row["sha256"] for row in map(json.loads, unpacked(keys[0]).splitlines())
    }

    repo.git("reset", "--quiet", "--hard", jobs[2]["commit"])
    assert_equals_a_reindex(client, repo, client.index(repo))


def test_requests_merge_and_queries_see_the_active_commit_meanwhile(service, client):
    repo = service.new_repo(SHOP)
    first = client.index(repo)
    repo.commit({"cart.py": SHELF})
    service.git_host.open.clear()
    running = client.wait(client.submit(repo), "running")
    waiting = {client.submit(repo, route)["jobId"] for route in ("/index", "/reindex", "/index")}
    assert len(waiting - {running["jobId"]}) == 1
    assert client.names(first, "search", q="postage")[0] == "cart.py:postage"
    assert client.call("DELETE", f"/repos/{first['repoId']}").status == 409
    service.git_host.open.set()
    assert client.wait({"jobId": waiting.pop()})["full"]
    assert "cart.py:postage" not in client.names(first, "search", q="postage")


def test_a_failed_job_leaves_the_active_commit(service, client):
    repo = service.new_repo(SHOP)
    first = client.index(repo, branch="main")
    repo.git("branch", "--move", "gone")
    failed = client.wait(client.submit(repo))
    assert (failed["state"], "refs/heads/main" in failed["error"]) == ("failed", True)
    assert client.get(f"/repos/{first['repoId']}/search", q="postage")["commit"] == first["commit"]


def test_tenants_see_nothing_of_each_other(service, client):
    repo, other = service.new_repo(SHOP), service.new_client()
    job = client.index(repo)
    query = {"q": "x", "symbol": "total", "from": job["commit"]}
    routes = [("GET", "/jobs/{jobId}"), ("DELETE", "/repos/{repoId}")]
    routes += [
        ("GET", "/repos/{repoId}" + end)
        for end in ("", "/search", "/callers", "/callees", "/diff", "/diff/events")
    ]
    for method, route in routes:
        foreign, absent = (
            other.call(method, route.format(**ids), **query)
            for ids in (job, dict.fromkeys(job, "0" * 24))
        )
        assert (foreign.status, foreign.data) == (404, absent.data)
        for key in (None, "poc_wrong"):
            assert Client(service, key).call(method, route.format(**job), **query).status == 401
    assert other.get("/repos") == {"repos": []}

    theirs = other.index(repo)
    assert theirs["counts"] == job["counts"], (
        "reused vectors would show that another tenant has the code"
    )
    place = stores.place_of(service, theirs["repoId"])
    assert other.call("DELETE", f"/repos/{theirs['repoId']}").status == 204
    assert not any(stores.contents(service, *place).values())
    assert stores.object_keys(service, theirs["repoId"]) == []
    assert client.names(job, "callers", symbol="tax_rate") == ["cart.py:total"]
    assert client.names(job, "search", q="postage")[0] == "cart.py:postage"


def test_keys_are_stored_hashed_and_can_be_revoked(service, client):
    assert client.key not in repr(stores.query(service, "SELECT * FROM tenants"))
    assert service.tenant("add", client.name).status == 2
    assert service.tenant("revoke", client.name).status == 0
    assert client.call("GET", "/repos").status == 401
    assert {t["name"]: t["revoked"] for t in service.tenant("list").json["tenants"]}[client.name]
    assert Client(service, service.tenant("add", client.name).json["apiKey"]).get("/repos") == {
        "repos": []
    }


def test_a_git_token_is_used_and_never_kept(service, client):
    repo, token = service.new_repo(SHOP, "private"), service.git_host.token
    assert "X-Git-Token" in client.wait(client.submit(repo))["error"]
    assert token not in client.wait(client.submit(repo, token=f"wrong-{token}"))["error"]
    service.git_host.open.clear()
    asked = len(service.git_host.requests)
    job = client.submit(repo, token=token)
    wait_until(lambda: len(service.git_host.requests) > asked)
    encoded = service.git_host.requests[-1][1]["Authorization"].split()[1]
    arguments = subprocess.check_output(["ps", "-ww", "-o", "args", "--sid", str(service.pid)])
    assert repo.url.encode() in arguments
    service.git_host.open.set()
    assert client.wait(job)["state"] == "succeeded"
    seen = b"".join(
        [
            arguments,
            *tree(service.home).values(),
            repr(stores.query(service, "SELECT * FROM jobs")).encode(),
        ]
    )
    assert not any(secret.encode() in seen for secret in (token, encoded))


@pytest.mark.parametrize(
    "url",
    [
        "/etc",
        "file:///tmp",
        "ext::true",
        "--upload-pack=x",
        "{host}0/a",
        "{host}/a/../b",
        "{host}/%2e%2e/b",
        "{host}/a?b",
        "{host}/a\n",
        "{host}@127.0.0.1/a",
    ],
)
def test_urls_off_the_allowlist_are_refused_before_any_connection(service, client, url):
    asked = len(service.git_host.requests)
    response = client.call("POST", "/index", {"url": url.format(host=service.git_host.url)})
    assert (response.status, response.json()["code"]) == (400, "INVALID_REQUEST")
    assert (len(service.git_host.requests), client.get("/repos")["repos"]) == (asked, [])


def test_a_redirect_is_not_followed(service, client):
    assert "302" in client.wait(client.submit(service.new_repo({}, "moved")))["error"]
    assert not any(path.startswith("/elsewhere") for path, _, _ in service.git_host.requests)


def test_odd_input_gets_a_clear_answer(service, client):
    job = client.index(service.new_repo(SHOP))
    for text in ("'; DROP TABLE chunks; --", 'a" or scope != "', "a:*&|!(\\", "\0", "é😀", "the"):
        assert client.call("GET", f"/repos/{job['repoId']}/search", q=text, path=text).status == 200
        assert client.call("GET", f"/repos/{job['repoId']}/search", q=text).status == 200
        assert client.call("GET", f"/repos/{job['repoId']}/callers", symbol=text).status in (
            400,
            404,
        )
    assert client.call("GET", "/jobs/%00").status == 404
    assert client.call("POST", "/index", {"url": "x" * 20_000}).status == 413
    assert (
        client.call("POST", "/index", {"url": service.git_host.url + "/a", "branch": "a:b"}).status
        == 400
    )
    assert client.call("POST", "/index", []).json()["code"] == "INVALID_REQUEST"
    assert "/index" in Client(service, None).get("/openapi.json")["paths"]


def test_the_queue_has_a_limit(service, client):
    service.git_host.open.clear()
    statuses = [
        client.call("POST", "/index", {"url": f"{service.git_host.url}/none{n}"}).status
        for n in range(26)
    ]
    assert 20 <= statuses.count(202) <= 24
    assert statuses[-1] == 429


def test_a_killed_service_takes_its_jobs_up_again(service, client):
    repo, job = start_big_job(service, client)
    service.git_host.open.clear()
    private = client.submit(service.new_repo(SHOP, "private"), token=service.git_host.token)
    service.stop(signal.SIGKILL)
    service.git_host.open.set()
    service.start()
    assert client.wait(job)["state"] == "succeeded"
    assert "Send the request again with its token" in client.wait(private)["error"]
    assert_equals_a_reindex(client, repo, job)


def test_a_killed_worker_costs_only_time(service, servers, client):
    repo, job = start_big_job(service, client)
    if servers:
        servers.processes["worker-1"].stop()
        servers.processes["worker-1"].start()
    else:
        listing = subprocess.check_output(
            ["ps", "-ww", "-o", "pid,args", "--ppid", str(service.pid)], text=True
        )
        os.kill(
            int(next(line for line in listing.splitlines() if "spawn_main" in line).split()[0]),
            signal.SIGKILL,
        )
    assert client.wait(job)["state"] == "succeeded"
    assert_equals_a_reindex(client, repo, job)


def test_two_processes_share_a_queue_and_run_each_job_once(service, client, tmp_path):
    second = Service(
        service.home,
        service.environment | {"PAIROFCLEATS_MAX_REPOSITORY_FILES": "9"},
        service.git_host,
    )
    try:
        clients = [client, Client(second.start(), client.key)]
        repos = [service.new_repo(SHOP) for _ in range(6)]
        with ThreadPoolExecutor(6) as pool:
            done = list(pool.map(lambda n: clients[n % 2].index(repos[n]), range(6)))
        for job in done:
            assert stores.query(
                service, "SELECT attempts FROM jobs WHERE id = :id", id=job["jobId"]
            ) == [(1,)]
        # Only the process that holds a job's token can run it.
        large = clients[1].submit(service.new_repo({f"{n}.txt": "" for n in range(10)}), token="t")
        assert "over the limit" in client.wait(large)["error"]
    finally:
        assert second.stop() == 0


@real_only
@pytest.mark.parametrize("store", ["milvus", "bolt", "s3", "postgres"])
@pytest.mark.parametrize("when", ["before the job", "in mid-job"])
def test_a_store_that_is_down_and_comes_back(service, servers, client, store, when):
    if when == "in mid-job":
        repo, job = start_big_job(service, client)
    else:
        job = client.index(repo := service.new_repo(SHOP))
        repo.commit({"rates.py": SHELF})
    servers.processes[store].stop()
    try:
        assert client.call("GET", "/health").status == 503
        if store == "postgres":
            assert (
                client.call("GET", "/repos")
                .json()["message"]
                .startswith("The catalog is unavailable")
            )
        else:
            ended = client.wait(job if when == "in mid-job" else client.submit(repo))
            if store == "s3":
                assert ended["error"].startswith("The object store is unavailable")
            else:
                assert (ended["state"], ended["attempts"]) == ("succeeded", 1)
                [warning] = ended["counts"]["warnings"]
                assert warning.startswith(("The vector store is", "The graph store is"))
                assert "127.0.0.1" not in warning
                assert client.get(f"/repos/{job['repoId']}")["commits"][1:] == [ended["commit"]]
            assert client.names(job, "search", q="postage")[0] == "cart.py:postage"
            assert client.names(job, "callers", symbol="tax_rate") == ["cart.py:total"]
    finally:
        servers.processes[store].start()
    service.wait_until_healthy()

    def is_clean(job):
        return job["state"] == "succeeded" and not job["counts"]["warnings"]

    # A server may answer before all its data is back, so the first jobs may still fail.
    recovered = wait_until(lambda: is_clean(j := client.wait(client.submit(repo))) and j)
    assert_equals_a_reindex(client, repo, recovered)


@real_only
def test_sync_feeds_the_same_mirrors(servers, repo, tmp_path):
    urls = [servers.environment[f"PAIROFCLEATS_{name}_URL"] for name in ("MILVUS", "NEO4J")]
    for files in (SHOP, {"cart.py": "from tax import tax_rate\n" + TOTAL}):
        repo.commit(files)
        result = spawn(
            "sync", "--cache-dir", tmp_path / "cache", "--milvus", urls[0], "--neo4j", urls[1]
        )
        assert (result.status, result.err) == (0, "")
    with closing(sqlite3.connect(tmp_path / "cache/sync.sqlite")) as database:
        held = stores.mirrors(
            servers.environment, database.execute("SELECT scope FROM repos").fetchone()[0]
        )
    assert [row[1] for row in held["milvus"]] == ["(module)", "total", "(module)", "tax_rate"]
    assert held["links"] == [
        ["cart.py", "(module)", "IMPORTS", "tax.py", "tax_rate"],
        ["cart.py", "total", "CALLS", "tax.py", "tax_rate"],
    ]
