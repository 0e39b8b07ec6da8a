"""The rules of semantic-v1."""

import pytest

from tests.support.indexes import chunk


@pytest.fixture
def events(diff, index):
    """The events inside one modified file."""

    def run(old, new, *args):
        sides = index({"a": ("1", old)}), index({"a": ("2", new)})
        return diff(*sides, "--compact", *args).events[1:]

    return run


def brief(events):
    return [(event["kind"], *event.get("changes", ())) for event in events]


CASES = {
    "nothing": ([chunk("f")], [chunk("f")], []),
    "body": ([chunk("f")], [chunk("f", body="x")], [("chunk.modified", "body")]),
    "a body hash on one side only": ([chunk("f", body=None)], [chunk("f")], []),
    "range": ([chunk("f")], [chunk("f", 5)], [("chunk.moved",)]),
    "modified wins over moved": (
        [chunk("f")],
        [chunk("f", 5, body="x")],
        [("chunk.modified", "body")],
    ),
    "params count as signature": (
        [chunk("f", meta={"params": ["a"]})],
        [chunk("f", meta={"params": ["b"]})],
        [("chunk.modified", "signature")],
    ),
    "null and empty modifiers": ([chunk("f")], [chunk("f", meta={"modifiers": []})], []),
    "everything, under one id": (
        [chunk("f")],
        [chunk("g", kind="Class", signature="s", body="x", meta={"modifiers": ["async"]})],
        [("chunk.modified", "kind", "name", "signature", "modifiers", "body")],
    ),
    "ambiguous keys are not guessed": (
        [chunk("f", 0), chunk("f", 10)],
        [chunk("f", 20)],
        [("chunk.removed",), ("chunk.removed",), ("chunk.added",)],
    ),
    "a key that the first pass left unique": (
        [chunk("f", 0), chunk("f", 10)],
        [chunk("f", 0), chunk("f", 20)],
        [("chunk.moved",)],
    ),
    "a repeated id pairs by key": ([chunk("f"), chunk("g")], [chunk("g"), chunk("f")], []),
    "the signature in docmeta": (
        [chunk("f", signature="s")],
        [chunk("f", docmeta={"signature": "s"})],
        [],
    ),
    "calls": (
        [chunk("f", calls=["a", "a"])],
        [chunk("f", calls=["b"])],
        [("chunk.modified", "relations"), ("relation.removed",), ("relation.added",)],
    ),
    "usage alone does not modify": (
        [chunk("f")],
        [chunk("f", codeRelations={"usageLinks": [{"to": {"targetName": "x"}}]})],
        [("relation.added",)],
    ),
    "the least that a row can hold": (
        [{"start": 0, "end": 1}],
        [{"start": 0, "end": 2}],
        [("chunk.moved",)],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_chunk_events(events, name):
    old, new, expected = CASES[name]
    assert brief(events(old, new)) == expected


def test_edges_of_other_writers(events):
    links = ["a", {"to": "b"}, {"target": "c"}, {"file": "d"}, {"symbol": "e"}, {"chunkUid": "u"}]
    found = events([chunk("f")], [chunk("f", codeRelations={"imports": links})])
    assert [(e["type"], e["toKey"]) for e in found[1:]] == [("import", to) for to in "abcde"]


@pytest.mark.parametrize("flag", [["--include-relations", "false"], ["--no-include-relations"]])
def test_relations_can_be_left_out(events, flag):
    assert events([chunk("f", calls=["a"])], [chunk("f")], *flag) == []


def test_a_file_with_too_many_chunks_is_skipped(events):
    old, new = [chunk("f")], [chunk("f"), chunk("g", 10)]
    assert brief(events(old, new, "--max-chunks-per-file", 2)) == [("chunk.added",)]
    assert events(old, new, "--max-chunks-per-file", 1) == [
        {
            "kind": "limits.chunkDiffSkipped",
            "mode": "code",
            "file": "a",
            "reason": "max-chunks-per-file",
            "count": 2,
            "limit": 1,
        }
    ]


def test_too_many_changed_files_skips_the_mode_and_warns(compute):
    assert compute("--max-changed-files", 6).err == ""
    result = compute("--max-changed-files", 5, "--compact")
    first, *rest = result.events
    assert (first["file"], first["reason"], first["count"]) == (None, "max-changed-files", 6)
    assert {event["kind"].partition(".")[0] for event in rest} == {"file"}
    assert "--max-changed-files" in result.err


def test_a_cut_stream_keeps_true_counts_and_its_own_id(compute):
    whole, cut = compute("--json").json, compute("--json", "--max-events", 4)
    assert cut.json["truncated"]
    assert cut.json["diffId"] != whole["diffId"]
    assert cut.json["modesSummary"] == whole["modesSummary"]
    assert cut.json["totals"] == whole["totals"] | {"emittedEvents": 4}
    assert "--max-events" in cut.err
    assert compute("--compact", "--max-events", 4).events == compute("--compact").events[:4]
    assert compute("--json", "--max-events", 20000).json["diffId"] == whole["diffId"]


def test_all_files_shows_a_change_in_the_indexer(diff, index):
    sides = index({"a": ("1", [chunk("f")])}), index({"a": ("1", [])})
    assert diff(*sides, "--compact").events == []
    assert brief(diff(*sides, "--compact", "--all-files").events) == [("chunk.removed",)]


def test_files_without_hashes_are_not_called_unchanged(diff, index):
    sides = index({"a": (None, [chunk("f")])}), index({"a": (None, [chunk("f", body="x")])})
    result = diff(*sides, "--compact")
    assert brief(result.events) == [("chunk.modified", "body")]
    assert "no content hash for 1 file" in result.err


def test_renames_can_be_switched_off(compute):
    files = compute("--detect-renames=false", "--json").json["modesSummary"]["code"]["files"]
    assert files == {"added": 3, "removed": 2, "modified": 6, "renamed": 0}


def test_many_events_survive_the_trip_through_a_temporary_file(diff, index):
    many = [chunk("f" * 3000 + str(number), number) for number in range(1000)]
    sides = index({"a": ("1", [])}), index({"a": ("2", many)}, layout="jsonl")
    args = ("--compact", "--max-chunks-per-file", 1000, "--persist-unsafe")
    fresh = diff(*sides, *args)
    assert len(fresh.events) == 1001
    assert diff(*sides, *args).text == fresh.text
