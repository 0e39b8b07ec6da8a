"""The registry under rivals, kills and failing disks."""

import itertools
import json
import os
import shutil
import subprocess
import sys
import time

import pytest

from tests.support import SHOP_DIFF, tree
from tests.support.cli import COMMAND, sabotage
from tests.support.schemas import validate_registry

COMPUTE = ("index", "diff", "--from", "snap:snap-before", "--to", "latest")
PRUNE = ("index", "diff", "prune", "--max-diffs", 0, "--retain-days", 0)


def test_twenty_processes_lose_no_entry(shop):
    words = [*COMMAND, *COMPUTE, "--cache-dir", shop, "--json", "--max-changed-files"]
    limits = [*range(100, 117), 100, 100, 100]
    rivals = [subprocess.Popen([*words, str(n)], stdout=subprocess.PIPE) for n in limits]
    results = [json.loads(rival.communicate()[0]) for rival in rivals]
    assert sum(not result["reused"] for result in results) == 17
    assert set(validate_registry(shop)) == {result["diffId"] for result in results}


def each_step(fault, shop, command):
    """Runs the command into a fault at each step in turn, from the same state."""
    pristine = shutil.copytree(shop / "diffs", shop.with_name("pristine"))
    for step in itertools.count(1):
        shutil.rmtree(shop / "diffs")
        shutil.copytree(pristine, shop / "diffs")
        result = sabotage(fault, step, shop, *command, "--cache-dir", shop)
        if result.status == 99:
            assert step > 5
            return
        yield result


@pytest.mark.parametrize("command", [COMPUTE, PRUNE], ids=["publish", "prune"])
def test_a_kill_at_any_step_leaves_only_whole_diffs(cli, compute, registry, shop, command):
    others = [compute("--max-events", n, "--json").json["diffId"] for n in (50, 60)]
    for result in each_step("kill", shop, command):
        assert result.status == 137
        for entry in registry("list", "--json").json["diffs"]:
            assert len(registry("show", entry["diffId"], "--compact").events) == 31
        assert cli(*command, "--cache-dir", shop, "--wait-ms", 0).status == 0
        assert set(validate_registry(shop)) == (
            {*others, SHOP_DIFF} if command is COMPUTE else set()
        )
        assert compute("--all-files", "--wait-ms", 0).status == 0
        assert not list((shop / "diffs").glob(".*"))
        assert not (shop / "locks/index.lock").exists()


def test_reuse_repairs_the_manifest(compute, shop):
    compute()
    (shop / "diffs/manifest.json").unlink()
    assert compute("--json").json["reused"]
    assert validate_registry(shop) == [SHOP_DIFF]


@pytest.mark.parametrize(
    ("fault", "command"), [("ENOSPC", COMPUTE), ("EROFS", PRUNE)], ids=["publish", "prune"]
)
def test_a_failing_disk_leaves_the_registry_untouched(compute, shop, fault, command):
    compute("--all-files")
    before = tree(shop / "diffs")
    failures = [
        (result.failure(3), tree(shop / "diffs"))
        for result in each_step(fault, shop, command)
        if result.status != 0  # Some steps, such as making a folder that exists, may fail.
    ]
    assert len(failures) >= 5
    for message, after in failures:
        assert f"Cannot write {shop}" in message
        assert after == before


@pytest.fixture
def marker(shop):
    (shop / "locks").mkdir()
    return shop / "locks/index.lock"


def test_a_live_marker_is_respected(compute, registry, marker, shop):
    text = json.dumps({"pid": os.getpid(), "lockId": "node", "startedAt": "2020-01-01T00:00:00Z"})
    marker.write_text(text)
    os.utime(marker, (0, 0))
    result = compute("--wait-ms", 50, "--json")
    assert (result.status, json.loads(result.out)["code"]) == (3, "QUEUE_OVERLOADED")
    assert marker.read_text() == text
    assert not (shop / "diffs").exists()
    assert compute("--no-persist").status == registry("list").status == 0


def test_a_dead_marker_is_taken_over(compute, marker):
    with subprocess.Popen([sys.executable, "-c", ""]) as gone:
        marker.write_text(json.dumps({"pid": gone.pid}))
    assert compute("--wait-ms", 0, "--json").json["persisted"]
    assert not marker.exists()


def test_an_unreadable_marker_is_taken_over_after_a_minute(compute, marker):
    marker.write_text("{")
    assert "--wait-ms" in compute("--wait-ms", 0).failure(3)
    os.utime(marker, (time.time() - 61,) * 2)
    assert compute("--wait-ms", 0, "--json").json["persisted"]
