"""The five acceptance tests of the specification, and the fixed vectors."""

import json

import pytest

from tests.support import FIXTURES, SHOP_DIFF, tree
from tests.support.indexes import chunk, folder_of, keys, seal
from tests.support.schemas import validate, validate_registry

ALL_MODES = "code,prose,extracted-prose,records"
EXPECTED = [json.loads(line) for line in (FIXTURES / "shop.v1.jsonl").read_text().splitlines()]


def test_the_same_inputs_give_the_same_id(compute, snapshot):
    first, second = compute("--json"), compute("--json").json
    assert first.text == snapshot
    assert first.json["diffId"] == SHOP_DIFF
    assert second == first.json | {"reused": True}


def test_path_refs_are_not_stored(diff, tmp_path, snapshot):
    layout = FIXTURES / "layouts/jsonl"
    sides = f"path:{layout / 'before'}", f"path:{layout / 'after'}"
    assert diff(*sides, "--json", "--persist", "true").json["persisted"] is False
    assert diff(*sides, "--compact").text == snapshot
    assert not (tmp_path / "user-cache").exists()


def test_renames_pair_in_path_order(diff, index, snapshot):
    old = index({"c": ("same", []), "a": ("same", []), "b": ("same", []), "none": (None, [])})
    new = index({"y": ("same", []), "x": ("same", []), "nil": (None, [])})
    result = diff(old, new, "--compact")
    renames = [(e["beforeFile"], e["file"]) for e in result.events if e["kind"] == "file.renamed"]
    assert renames == [("a", "x"), ("b", "y")]
    assert result.text == snapshot


def test_only_the_rows_of_changed_files_are_decoded(diff, index, snapshot):
    undecodable = chunk("kept", start=0) | {"end": "not a number"}
    old = index({"same": ("1", [undecodable]), "edited": ("1", [chunk("f", body="1")])})
    new = index({"same": ("1", [undecodable]), "edited": ("2", [chunk("f", body="2")])})
    assert diff(old, new, "--compact").text == snapshot
    assert "$.end" in diff(old, new, "--all-files").failure(3)


def test_equal_manifests_give_no_changes_without_reading(diff, index, snapshot):
    old, new = (index({"a": ("1", [chunk("f")])}) for _ in range(2))
    for part in folder_of(new).glob("*.parts/*"):
        part.write_text("never read")
    summary = diff(old, new, "--json", "--all-files").json
    assert (summary["modesSummary"], summary["totals"]) == snapshot


@pytest.mark.parametrize("pieces", ["none", "unchecked"])
def test_equal_manifests_without_checksums_prove_nothing(diff, index, pieces):
    refs = [index({"a": (digest, [])}, layout="json") for digest in "12"]
    listed = [{"name": table, "path": f"{table}.json"} for table in ("file_meta", "chunk_meta")]
    for ref in refs:
        manifest = {"fields": {}, "pieces": listed if pieces == "unchecked" else []}
        (folder_of(ref) / "pieces/manifest.json").write_text(json.dumps(manifest))
    assert [event["kind"] for event in diff(*refs, "--compact").events] == ["file.modified"]


def test_the_shop_gives_the_expected_events(compute):
    assert keys(compute("--modes", ALL_MODES, "--compact").events) == EXPECTED


@pytest.mark.parametrize("name", ["cold", "columnar", "gzip", "jsonl", "sharded", "zstd"])
def test_every_layout_gives_the_same_events(compute, diff, name):
    layout = FIXTURES / "layouts" / name
    result = diff(f"path:{layout / 'before'}", f"path:{layout / 'after'}", "--compact")
    assert result.text == compute("--compact").text


def test_identity_vectors(compute):
    summary = compute("--to", "tag:release/after", "--json").json
    assert summary["from"]["identityHash"] == "c5e022bd50de5bb0859c5522c148c0cad09daedb"
    assert summary["to"]["identityHash"] == "509c50977ef448f6f9a09abe44a68a6918bfeeb6"


def test_everything_written_fits_its_schema_and_holds_no_absolute_path(compute, shop, tmp_path):
    build = sorted((shop / "builds").glob("2*"))[-1]
    for args in (
        ("--modes", ALL_MODES),
        ("--to", f"build:{build.name}", "--max-changed-files", 1),
        ("--to", "tag:release/after", "--max-chunks-per-file", 2, "--all-files"),
        ("--to", f"path:{build}", "--persist-unsafe", "--max-events", 3),
    ):
        validate("diff_summary", compute(*args, "--json").json)
    assert len(validate_registry(shop)) == 4
    stored = b"".join(tree(shop / "diffs").values()).decode()
    assert "path:<redacted>" in stored
    assert not any(path in stored for path in (tmp_path.name, "/home/", "/opt/"))


@pytest.mark.parametrize("manifest", [True, False])
def test_a_rebuilt_folder_is_not_served_a_stale_diff(diff, index, manifest):
    old, new = (index({"a": (digest, [])}, layout="json") for digest in "12")
    if not manifest:
        (folder_of(new) / "pieces/manifest.json").unlink()
    assert diff(old, new, "--persist-unsafe", "--json").json["totals"]["allEvents"] == 1
    assert diff(old, new, "--persist-unsafe", "--json").json["reused"]
    (folder_of(new) / "file_meta.json").write_bytes(
        (folder_of(old) / "file_meta.json").read_bytes()
    )
    if manifest:
        seal(folder_of(new))
    assert diff(old, new, "--persist-unsafe", "--json").json["totals"]["allEvents"] == 0
