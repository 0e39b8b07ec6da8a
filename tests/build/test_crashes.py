"""A kill at any step leaves every ref leading to a whole index."""

import itertools
import json
import shutil

import pytest

from tests.support.cli import sabotage

COMMANDS = {
    "build": ["build"],
    "tags": ["build", "--tags", "v*"],
    "freeze": ["snapshot", "freeze", "snap-old"],
    "snapshot prune": ["snapshot", "prune", "--keep-pointer", "0"],
    "prune": ["prune"],
}


def refs(cache):
    tags = json.loads((cache / "snapshots/manifest.json").read_bytes())["tags"]
    return [
        "latest",
        *(f"tag:{tag}" for tag in tags),
        *(f"snap:{path.name}" for path in cache.glob("snapshots/snap-*")),
        *(f"build:{path.name}" for path in cache.glob("builds/src-*")),
    ]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_kill_at_any_step(repo, index, build, cache, tmp_path, name):
    for number in range(3):
        repo.commit({"a.txt": str(number)})
        build()
        if not number:
            index("snapshot", "create", "--id", "snap-old", "--tag", "old")
    repo.commit({"a.txt": "new"}, tag="v1")
    pristine = shutil.copytree(cache, tmp_path / "pristine")
    for step in itertools.count(1):
        shutil.rmtree(cache)
        shutil.copytree(pristine, cache)
        result = sabotage("kill", step, cache, "index", *COMMANDS[name], "--cache-dir", cache)
        if result.status == 99:
            break
        assert result.status == 137
        for _ in ("after the kill", "after the next run"):
            assert all("is whole" in index("verify", ref).text for ref in refs(cache))
            assert index(*COMMANDS[name], "--wait-ms", 0).status == 0
        assert name != "tags" or "tag:v1" in refs(cache)
    assert step > 10
