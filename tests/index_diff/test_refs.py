import hashlib
import json
import shutil

import pytest

from tests.support import SHOP_DIFF
from tests.support.indexes import edit_json


def newest_build(shop):
    return max((shop / "builds").glob("2*"))


def test_every_kind_of_ref_reaches_the_same_index(compute, shop):
    build = newest_build(shop)
    refs = [
        " LATEST ",
        f"Build:{build.name}",
        "snap:snap-after",
        "tag:release/after",
        f"path:{build}",
    ]
    assert len({compute("--to", ref, "--compact").text for ref in refs}) == 1
    assert compute("--to", " LATEST ", "--json").json["diffId"] == SHOP_DIFF


@pytest.mark.parametrize(
    ("ref", "code"),
    [
        ("", "INVALID_REQUEST"),
        ("main", "INVALID_REQUEST"),
        ("latest:x", "INVALID_REQUEST"),
        ("build:../snapshots", "INVALID_REQUEST"),
        ("snap:before", "INVALID_REQUEST"),
        ("snap:snap-a/../../x", "INVALID_REQUEST"),
        ("path:", "INVALID_REQUEST"),
        ("build:nope", "NOT_FOUND"),
        ("snap:snap-nope", "NOT_FOUND"),
        ("tag:Release/after", "NOT_FOUND"),
        ("path:nowhere", "NOT_FOUND"),
    ],
)
def test_a_bad_ref_is_named(compute, shop, ref, code):
    assert ref in compute("--to", ref).failure(2)
    assert json.loads(compute("--to", ref, "--json").out)["code"] == code
    assert not (shop / "diffs").exists()


def test_a_cache_with_no_build(cli):
    result = cli("index", "diff", "--from", "latest", "--to", "latest", "--json")
    assert (result.status, json.loads(result.out)["code"]) == (3, "NO_INDEX")


def test_a_mode_that_was_not_built(compute, shop):
    shutil.rmtree(newest_build(shop) / "index-prose")
    assert "latest has no prose index" in compute("--mode", "prose").failure(3)


def test_a_frozen_snapshot_outlives_its_build_with_the_same_identity(compute, shop):
    build = min((shop / "builds").glob("2*"))
    events = compute("--compact", "--dry-run").text
    shutil.copytree(build / "index-code", shop / "snapshots/snap-before/frozen/index-code")
    shutil.rmtree(build)
    assert compute("--compact").text == events
    assert compute("--json").json["diffId"] == SHOP_DIFF


def test_a_pointer_out_of_the_cache_is_refused(compute, shop):
    edit_json(shop / "builds/current.json", lambda d: d.update(buildRoots={"code": "../x"}))
    assert 'current.json: the path "../x" leads outside' in compute().failure(3)


def test_different_settings_need_consent(compute, shop):
    edit_json(newest_build(shop) / "build_state.json", lambda d: d.update(configHash="other"))
    assert "--allow-mismatch" in compute().failure(2)
    assert compute("--allow-mismatch", "--json").json["totals"]["allEvents"] == 31


@pytest.mark.parametrize(
    ("variable", "value", "root"),
    [
        ("PAIROFCLEATS_CACHE_ROOT", "a", "a/cache"),
        ("PAIROFCLEATS_HOME", "a/cache", "a/cache"),
        ("LOCALAPPDATA", "a", "a/PairOfCleats/cache"),
        ("XDG_CACHE_HOME", "a", "a/pairofcleats/cache"),
        ("HOME", "a", "a/.cache/pairofcleats/cache"),
        ("cache.root", "a", "a"),
    ],
)
def test_the_cache_is_found_from_a_subfolder(
    cli, shop, tmp_path, monkeypatch, variable, value, root
):
    for name in ("PAIROFCLEATS_CACHE_ROOT", "LOCALAPPDATA", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    repo = tmp_path / "_My Shop!"
    (repo / ".git").mkdir(parents=True)
    (repo / "sub").mkdir()
    if variable == "cache.root":
        settings = {"cache": {"root": str(tmp_path / value)}}
        (repo / ".pairofcleats.json").write_text(json.dumps(settings))
    else:
        monkeypatch.setenv(variable, str(tmp_path / value))
    digest = hashlib.sha1(bytes(repo.resolve())).hexdigest()
    shutil.copytree(shop, tmp_path / root / "repos" / f"my-shop-{digest[:12]}")
    args = ("index", "diff", "--from", "snap:snap-before", "--to", "latest", "--json")
    assert cli(*args, "--repo", repo).json["reused"] is False
    monkeypatch.chdir(repo / "sub")
    assert cli(*args).json["reused"] is True
