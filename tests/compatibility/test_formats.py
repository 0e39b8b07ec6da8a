"""What each release stored still opens, whole. `write_formats.py` makes the archives."""

import json
import subprocess
import tarfile
from pathlib import Path

import pytest

from pairofcleats import __version__
from tests.support import FIXTURES
from tests.support.repos import brief
from tests.support.service import Client, Service, clean_environment
from tests.support.web import GitHost

ARCHIVES = sorted((FIXTURES / "formats").glob("*.tar.xz"))
MOVE = "moved describe from shop/cart.py"


@pytest.fixture(params=ARCHIVES, ids=lambda path: path.name)
def home(request, tmp_path):
    with tarfile.open(request.param) as archive:
        archive.extractall(tmp_path / "home", filter="data")
    return tmp_path / "home"


@pytest.fixture
def run(cli, home):
    subprocess.run([FIXTURES / "shop-repo", "shop"], check=True)

    def in_shop(*args):
        return cli(*args, "--repo", "shop", "--cache-dir", home / "cache")

    in_shop.repo = Path("shop").absolute()
    return in_shop


def test_this_release_has_an_archive():
    assert f"{__version__}.tar.xz" in [path.name for path in ARCHIVES]


def test_registry(run, home):
    entries = run("index", "diff", "list", "--json").json["diffs"]
    assert len(entries) == 2
    for entry in entries:
        stored = (home / "cache/diffs" / entry["diffId"] / "events.jsonl").read_text()
        shown = run("index", "diff", "show", entry["diffId"], "--compact").events
        assert shown == [json.loads(line) for line in stored.splitlines()] != []


def test_builds_and_snapshots(run):
    assert len(run("index", "snapshot", "list", "--json").json["snapshots"]) == 3
    for newer in ("latest", "tag:v2", "snap:snap-frozen"):
        assert "is whole" in run("index", "verify", newer).text
        assert MOVE in brief(run("diff", "tag:v1", newer, "--no-persist", "--compact").events)
    assert run("index", "build").err == ""


def test_baseline(run, home):
    assert run("check", "v1", "v2").status == 1
    assert run("check", "v1", "v2", "--baseline", home / "baseline.json").status == 0


def test_sync_store(run):
    found = run("search", "legacy_total", "--as-of", "v1", "--no-sync", "--json").json["results"]
    assert found[0]["name"] == "legacy_total"
    history = run("history", "describe", "--json").json["history"]
    assert [entry["change"] for entry in history] == ["added", "moved"]
    assert run("sync", "v2", "--json").json["embedded"] == 0


def test_service(home, tmp_path):
    with GitHost(tmp_path) as host:
        service = Service(home, clean_environment(), host).start()
        try:
            assert service.tenant("revoke", "acme").status == 0
            client = Client(service, service.tenant("add", "acme").json["apiKey"])
            [repo] = client.get("/repos")["repos"]
            assert "shop/report.py:describe" in client.names(repo, "search", q="describe")
            [older] = set(repo["commits"]) - {repo["lastIndexedCommit"]}
            assert MOVE in brief(client.events(repo, **{"from": older}))
        finally:
            service.stop()
