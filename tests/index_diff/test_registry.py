import json
import shutil
from pathlib import Path

import pytest

from tests.support import SHOP_DIFF, tree
from tests.support.indexes import edit_json
from tests.support.schemas import validate, validate_registry

DAY = 86_400
NODE_DIFF = "diff_00aa00aa00aa00aa"


def listed(registry, *args):
    return [entry["diffId"] for entry in registry("list", "--json", *args).json["diffs"]]


@pytest.fixture
def aged(compute, monkeypatch):
    """The ids of diffs that are 0, 10, 40 and 50 days old."""
    ids = []
    for days in (50, 40, 10, 0):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(1_800_000_000 - days * DAY))
        ids.insert(0, compute("--max-changed-files", 100 + days, "--json").json["diffId"])
    return ids


@pytest.fixture
def node_entry(shop):
    """A diff in the shape that the Node tool stores."""
    entry = {
        "id": NODE_DIFF,
        "createdAt": "2020-01-01T00:00:00.000Z",
        "from": {"ref": "snap:snap-before"},
        "to": {"ref": "latest"},
        "modes": ["code"],
    }
    common = {"mode": "code", "file": "a.js"}
    events = [
        {"kind": "file.added", **common, "after": {"id": 1, "hash": "h"}},
        {"kind": "chunk.modified", **common, "logicalKey": "|Fn|f|", "before": {"range": "1:2"}},
        {"kind": "relation.added", **common, "relationKey": "calls|g|"},
    ]
    folder = shop / "diffs" / NODE_DIFF
    folder.mkdir(parents=True)
    summary = entry | {"modesSummary": {"code": {"files": {"added": 1}}}, "compat": {}}
    (folder / "inputs.json").write_text(json.dumps(entry))
    (folder / "summary.json").write_text(json.dumps(summary))
    (folder / "events.jsonl").write_text("".join(json.dumps(event) + "\n" for event in events))
    manifest = {"version": 1, "updatedAt": "", "extra": 1, "diffs": {NODE_DIFF: entry}}
    (shop / "diffs/manifest.json").write_text(json.dumps(manifest))
    return entry


def test_show_prints_what_compute_printed(compute, registry):
    for flags in ([], ["--compact"]):
        assert compute(*flags).text == registry("show", "--diff", SHOP_DIFF, *flags).text
    assert registry("show", "--json", "8ee1").json == compute("--json").json
    assert registry("show", "diff_8", "--format", "jsonl").text == compute("--compact").text


@pytest.mark.parametrize(
    ("args", "count"),
    [
        (["--kind", "chunk.removed"], 5),
        (["--kind", "file", "--kind", "relation.*"], 15),
        (["--kind", "chunk.added,chunk.moved"], 6),
        (["--path", "web"], 12),
        (["--path", "we"], 0),
        (["--path", "*.py", "--kind", "file"], 7),
        (["--path", "shop/stock.py"], 1),
    ],
)
def test_show_filters(compute, registry, args, count):
    compute()
    assert len(registry("show", SHOP_DIFF, "--compact", *args).events) == count


def test_show_refuses_what_it_cannot_tell(compute, registry, shop):
    compute()
    shutil.copytree(shop / "diffs" / SHOP_DIFF, shop / "diffs/diff_8e00000000000000")
    assert "matches 2 diffs" in registry("show", "8e").failure(2)
    assert "no diff_77" in registry("show", "77").failure(2)
    assert "not a diff id" in registry("show", "../x").failure(2)
    assert "one diff id" in registry("show").failure(2)
    assert '"chunks"' in registry("show", SHOP_DIFF, "--kind", "chunks").failure(2)


def test_list_is_newest_first_and_filters_by_mode(aged, compute, registry):
    assert listed(registry) == aged
    both = compute("--modes", "prose, code", "--json").json["diffId"]
    assert listed(registry, "--mode", "prose") == [both]


@pytest.mark.parametrize(
    ("args", "kept"),
    [
        ([], 4),
        (["--max-diffs", 1], 2),
        (["--max-diffs", 3, "--retain-days", 5], 3),
        (["--max-diffs", 0, "--retain-days", 45], 3),
        (["--max-diffs", 0, "--retain-days", 0], 0),
    ],
)
def test_prune_keeps_the_newest_and_the_young(aged, registry, shop, args, kept):
    before = tree(shop)
    assert registry("prune", *args, "--dry-run", "--json").json["removed"] == aged[kept:]
    assert tree(shop) == before
    assert registry("prune", *args, "--json").json["removed"] == aged[kept:]
    assert validate_registry(shop) == aged[:kept]
    assert {path.name for path in (shop / "diffs").iterdir()} == {"manifest.json", *aged[:kept]}


@pytest.mark.parametrize("damage", [None, b"", b"{", b"[]", b'{"diffs": 3}', b'{"diffs":{"x":1}}'])
def test_the_manifest_is_rebuilt(aged, registry, shop, damage):
    manifest = shop / "diffs/manifest.json"
    intact = json.loads(manifest.read_bytes())
    manifest.unlink() if damage is None else manifest.write_bytes(damage)
    assert listed(registry) == aged
    assert json.loads(manifest.read_bytes()) == intact


def test_a_newer_format_is_left_alone(compute, registry, shop):
    compute()
    edit_json(shop / "diffs/manifest.json", lambda d: d.update(version=2))
    before = tree(shop / "diffs")
    assert "Upgrade" in compute("--all-files").failure(3)
    assert "Upgrade" in registry("prune").failure(3)
    assert tree(shop / "diffs") == before


def test_a_collision_is_an_error(compute, shop):
    compute()
    edit_json(shop / "diffs" / SHOP_DIFF / "inputs.json", lambda d: d.update(modes=["prose"]))
    error = json.loads(compute("--json").out)
    assert (error["ok"], error["code"]) == (False, "INTERNAL")
    assert "diffId collision" in error["message"]


@pytest.mark.parametrize("name", ["inputs.json", "summary.json", "events.jsonl"])
def test_a_damaged_diff_is_never_served_and_is_computed_again(compute, registry, shop, name):
    compute()
    intact = tree(shop / "diffs")
    path = shop / "diffs" / SHOP_DIFF / name
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-1]))
    if name != "inputs.json":
        for flags in ([], ["--compact"]):
            assert name in registry("show", SHOP_DIFF, *flags).failure(3)
    assert compute("--json").json["reused"] is False
    assert tree(shop / "diffs") == intact


@pytest.mark.parametrize("flags", [["--dry-run"], ["--persist", "false"], ["--no-persist"]])
def test_nothing_is_written_unless_persisting(compute, shop, flags):
    before = tree(shop)
    assert compute(*flags, "--json").json["persisted"] is False
    assert tree(shop) == before


def test_the_node_tools_diffs_are_kept_listed_shown_and_pruned(node_entry, compute, registry, shop):
    compute()
    manifest = json.loads((shop / "diffs/manifest.json").read_bytes())
    assert (manifest["extra"], manifest["diffs"][NODE_DIFF]) == (1, node_entry)
    assert listed(registry) == [SHOP_DIFF, NODE_DIFF]
    assert registry("show", NODE_DIFF).text.endswith("A a.js\n    calls +g\n    ~ f  a.js\n")
    assert registry("show", NODE_DIFF, "--json").json["compat"] == {}
    assert registry("show", NODE_DIFF, "--compact").events[2]["relationKey"] == "calls|g|"
    assert registry("prune", "--max-diffs", 1, "--json").json["removed"] == [NODE_DIFF]
    assert listed(registry) == [SHOP_DIFF]
    assert not (shop / "diffs" / NODE_DIFF).exists()


def test_the_node_tools_events_are_shown_file_by_file(node_entry, registry, shop):
    def in_file(name, kind, **more):
        return {"kind": kind, "mode": "code", "file": name} | more

    same = {"beforeFile": "a.js", "afterFile": "a.js", "chunkId": "c"}
    events = [
        in_file("a.js", "file.modified"),
        in_file("b.js", "file.modified"),
        in_file("a.js", "chunk.added", **same, logicalKey="|Fn|spread|spread(a || b)"),
        in_file("a.js", "chunk.modified", **same, logicalKey="|Fn|f|", before={"range": "1:2:0:9", "signature": "0a"}, after={"range": "4:5:20:29", "signature": "0b"}),
        in_file("b.js", "limits.chunkDiffSkipped", reason="max-chunks-per-file", beforeChunks=600, afterChunks=7, maxChunksPerFile=500),
    ]  # fmt: skip
    (shop / "diffs" / NODE_DIFF / "events.jsonl").write_text("\n".join(map(json.dumps, events)))
    assert registry("show", NODE_DIFF).text.split("\n\n")[1].splitlines() == [
        "Source",
        "M a.js",
        "    + spread  a.js",
        "    ~ f  a.js:4",
        "M b.js",
        "    ! symbols not compared: 600 chunks, over --max-chunks-per-file 500",
    ]


@pytest.mark.parametrize(("build", "rule"), [(-1, "chunks-lost"), (None, "incomplete-diff")])
def test_the_node_tools_diff_is_checked_if_its_builds_are_known(node_entry, cli, shop, build, rule):
    newest = build and sorted(shop.glob("builds/2*"))[build].name
    edit_json(shop / "diffs" / NODE_DIFF / "inputs.json", lambda d: d["to"].update(buildId=newest))
    report = json.loads(cli("check", "--diff", NODE_DIFF, "--cache-dir", shop, "--json").out)
    assert [finding["rule"] for finding in report["findings"]] == [rule]


def test_the_manifest_holds_no_side_that_stops_the_node_tool(repo, cli, compute, registry, shop):
    repo.commit({"a.py": ""})
    cli("diff", "HEAD", "HEAD", "--cache-dir", shop)
    compute("--from", f"path:{min(shop.glob('builds/2*'))}", "--persist-unsafe")
    manifest = json.loads((shop / "diffs/manifest.json").read_bytes())
    validate("diffs_manifest", manifest)
    sides = [entry[side] for entry in manifest["diffs"].values() for side in ("from", "to")]
    assert [side for side in sides if isinstance(side, str) or "ref" in side] == ["latest"]
    entries = registry("list", "--json").json["diffs"]
    assert sorted(entry["from"][:4] for entry in entries) == ["git:", "path"]


@pytest.mark.parametrize(
    ("settings", "kept"), [({"maxDiffs": 3}, 3), ({"keep": 0, "maxDiffs": 3, "retainDays": 5}, 1)]
)
def test_prune_honours_the_node_tools_aliases(aged, registry, settings, kept):
    Path(".pairofcleats.json").write_text(json.dumps({"indexing": {"diffs": settings}}))
    assert registry("prune", "--json").json["kept"] == aged[:kept]
