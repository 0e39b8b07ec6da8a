import json
import os
import shutil
from pathlib import Path

import pytest

from tests.support import SHOP_DIFF, tree
from tests.support.indexes import edit_json

DAY = 86_400


@pytest.fixture
def snapshot(cli, shop):
    """Runs `index snapshot ...` on the Node tool's cache."""
    return lambda *args: cli("index", "snapshot", *args, "--cache-dir", shop)


def listed(snapshot, *args):
    return [each["snapshotId"] for each in snapshot("list", "--json", *args).json["snapshots"]]


def test_create_points_at_the_current_build(snapshot, compute, shop):
    edit_json(
        shop / "snapshots/manifest.json", lambda d: d["snapshots"]["snap-after"].update(own=1)
    )
    created = snapshot(
        "create", "--tag", "release/after,x", "--label", "Hi", "--modes", "code", "--json"
    ).json
    new = created["snapshotId"]
    assert new.startswith("snap-20270115080000-")
    assert listed(snapshot) == [new, "snap-after", "snap-before"]
    assert listed(snapshot, "--tag", "x") == [new]
    manifest = json.loads((shop / "snapshots/manifest.json").read_bytes())
    assert manifest["tags"]["release/after"] == [new, "snap-after"]
    assert manifest["snapshots"]["snap-after"]["own"] == 1
    assert compute("--to", "tag:x", "--compact").text == compute("--compact").text
    assert list(snapshot("show", new, "--json").json["pointer"]["buildRootsByMode"]) == ["code"]
    assert "Hi" in snapshot("show", new).text


@pytest.mark.parametrize(
    ("args", "named"),
    [
        (["create", "--id", "snap-after"], "exists already"),
        (["create", "--id", "../x"], "snap-"),
        (["create", "--tag", "a b"], "a b"),
        (["create", "--ref", "worktree"], "latest or a build"),
        (["show", "snap-nope"], "snap-nope"),
        (["rm", "snap-../../builds"], "not a valid"),
        (["prune", "--keep-pointer", "-1"], "--keep-pointer"),
    ],
)
def test_bad_requests_change_nothing(snapshot, shop, args, named):
    before = tree(shop / "snapshots")
    assert named in snapshot(*args).failure(2)
    assert tree(shop / "snapshots") == before


def test_a_build_that_failed_validation_gets_no_snapshot(snapshot, shop):
    state = max(shop.glob("builds/*/build_state.json"))
    edit_json(state, lambda d: d["validation"].update(ok=False))
    assert "did not pass validation" in snapshot("create").failure(2)


@pytest.mark.parametrize(("method", "links"), [("hardlink", 2), ("copy", 1)])
def test_a_frozen_snapshot_outlives_its_build(snapshot, compute, cli, shop, method, links):
    record = snapshot("freeze", "snap-before", "--method", method, "--json").json
    assert (record["method"], record["frozenRoot"]) == (method, "snapshots/snap-before/frozen")
    assert record["verification"]["filesChecked"] == 25
    assert (shop / record["frozenRoot"] / "index-code/chunk_meta.json").stat().st_nlink == links
    shutil.rmtree(min(shop.glob("builds/2*")))
    assert snapshot("freeze", "snap-before", "--json").json == record
    assert compute("--json").json["diffId"] == SHOP_DIFF
    assert cli("index", "verify", "snap:snap-before", "--cache-dir", shop).status == 0
    assert "--force" in snapshot("rm", "snap-before").failure(2)
    assert snapshot("rm", "snap-before", "--force", "--json").json["removed"] == ["snap-before"]
    assert "no tag:release/before" in compute("--from", "tag:release/before").failure(2)


@pytest.mark.parametrize("damage", ["missing", "altered"])
def test_a_freeze_with_a_damaged_piece_changes_nothing(snapshot, shop, damage):
    piece = min(shop.glob("builds/*/index-prose/chunk_meta.json"))
    piece.unlink() if damage == "missing" else piece.write_bytes(piece.read_bytes().swapcase())
    before = sorted((shop / "snapshots").rglob("*")), tree(shop / "snapshots")
    assert f"{piece}: " in snapshot("freeze", "snap-before").failure(3)
    assert (sorted((shop / "snapshots").rglob("*")), tree(shop / "snapshots")) == before


@pytest.mark.parametrize(
    ("args", "removed"),
    [
        ([], []),
        (["--keep-pointer", 1], ["snap-30", "snap-10"]),
        (["--keep-pointer", 0, "--max-age-days", 15], ["snap-30"]),
        (["--keep-frozen", 0], ["snap-20"]),
        (["--keep-pointer", 2, "--keep-tags", "t3*"], ["snap-before", "snap-after"]),
    ],
)
def test_prune(snapshot, shop, monkeypatch, args, removed):
    for days in (30, 20, 10, 0):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(1_900_000_000 - days * DAY))
        snapshot("create", "--id", f"snap-{days}", "--tag", f"t{days}")
    snapshot("freeze", "snap-20")
    before = listed(snapshot)
    assert snapshot("prune", *args, "--dry-run", "--json").json["removed"] == removed
    assert snapshot("prune", *args, "--json").json["removed"] == removed
    assert listed(snapshot) == [each for each in before if each not in removed]


def test_prune_removes_staging_folders_a_day_old(snapshot, shop):
    old, fresh = (shop / f"snapshots/snap-after/frozen.staging-{name}" for name in "ab")
    old.mkdir()
    fresh.mkdir()
    os.utime(old, (1, 1))
    snapshot("prune")
    assert (old.exists(), fresh.exists()) == (False, True)


@pytest.mark.parametrize(
    ("settings", "args", "kept"),
    [
        ({}, ["--keep-pointer", 0], "release keep-me"),
        ({"keepPointer": 0}, [], "audit-1 release keep-me young"),
        ({"maxPointerSnapshots": 2, "retainDays": 0}, [], "audit-1 release keep-me young old"),
        ({"keepPointer": 0, "protectedTagGlobs": ["audit-*"]}, [], "audit-1 young"),
        ({"keepTags": "audit-*, keep-*"}, ["--keep-pointer", 0, "--keep-tags", "x"], "audit-1 keep-me"),
        ({"maxAgeDays": 45}, ["--keep-pointer", 0], "release keep-me young old"),
    ],
)  # fmt: skip
def test_prune_honours_the_node_tools_settings(snapshot, monkeypatch, settings, args, kept):
    ages = {"audit-1": 90, "release": 80, "keep-me": 70, "old": 40, "young": 0}
    for name, days in ages.items():
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(1_900_000_000 - days * DAY))
        snapshot("create", "--id", f"snap-{name}", *["--tag", name] * (days > 40))
    Path(".pairofcleats.json").write_text(json.dumps({"indexing": {"snapshots": settings}}))
    assert snapshot("prune", *args).status == 0
    assert {id[5:] for id in listed(snapshot)} & ages.keys() == set(kept.split())


def test_prune_keeps_the_node_tools_young_snapshots_and_says_why(snapshot):
    assert snapshot("prune", "--keep-pointer", 0, "--keep-tags", "x").text == (
        "Removed 0 snapshots.\nKept 2 snapshots.\n  2 younger than 30 days\n"
    )
    result = snapshot(
        "prune", "--keep-pointer", 1, "--keep-tags", "x", "--retain-days", 0, "--json"
    )
    assert result.json["reasons"] == {
        "snap-before": "not among the newest 1 pointers",
        "snap-after": "among the newest 1 pointers",
    }


def test_snapshots_of_git_tags_neither_fall_off_nor_push_others_off(repo, cli):
    repo.commit({"a.py": ""}, "v1")
    cli("index", "build")
    cli("index", "snapshot", "create", "--id", "snap-mine")
    repo.commit({"b.py": ""}, "v2")
    cli("index", "build", "--tags", "v*")
    result = cli("index", "snapshot", "prune", "--keep-pointer", 1, "--retain-days", 0, "--json")
    assert (result.json["removed"], len(result.json["kept"])) == ([], 3)


@pytest.mark.parametrize(
    ("shared", "kept"),
    [
        ({"keepTags": "audit-*"}, "audit-1 mine"),
        ({"maxPointerSnapshots": 1}, "release mine plain"),
        ({"retainDays": 5}, "audit-1 release mine plain"),
    ],
)
def test_a_toml_file_takes_nothing_from_what_the_node_tool_keeps(snapshot, shared, kept):
    names = ["audit-1", "release", "mine", "plain"]
    for name in names:
        snapshot("create", "--id", f"snap-{name}", "--tag", name)
    Path(".pairofcleats.json").write_text(json.dumps({"indexing": {"snapshots": shared}}))
    Path("pairofcleats.toml").write_text(
        'indexing.snapshots = {keepPointer = 0, maxAgeDays = 0, protectedTagGlobs = ["mine"]}'
    )
    assert snapshot("prune").status == 0
    assert {id[5:] for id in listed(snapshot)} & set(names) == set(kept.split())


def test_the_snapshot_of_a_tag_that_moved_can_be_pruned_and_goes_first(repo, cli):
    repo.commit({"a.py": ""}, "stable")
    cli("index", "build")
    cli("index", "snapshot", "create", "--id", "snap-mine")
    [old] = cli("index", "build", "--tags", "stable", "--json").json["builds"]
    repo.commit({"b.py": ""})
    repo.git("tag", "--force", "stable")
    cli("index", "build", "--tags", "stable")
    result = cli("index", "snapshot", "prune", "--keep-pointer", 1, "--json")
    assert result.json["removed"] == [old["snapshotId"]]
    assert cli("diff", "tag:stable", "stable", "--exit-code").status == 0
