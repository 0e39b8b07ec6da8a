import json

from hypothesis import given
from hypothesis import strategies as st

from pairofcleats import compute_diff
from tests.support.indexes import chunk

names = st.sampled_from(["f", "g", "é", 'q"\\]},{', "😀"])
chunks = st.builds(
    chunk,
    names,
    st.integers(0, 4),
    body=st.sampled_from(["1", "2", None]),
    signature=st.sampled_from([None, "(a)"]),
    calls=st.lists(names, max_size=2),
)
versions = st.dictionaries(
    st.sampled_from(["a", "b", "B", "c/d", "ü"]),
    st.tuples(st.sampled_from("123"), st.lists(chunks, max_size=5)),
)
storage = st.fixed_dictionaries(
    {
        "layout": st.sampled_from(["sharded", "jsonl", "json", "columnar"]),
        "shard": st.integers(1, 7),
        "compression": st.sampled_from(["", ".gz", ".zst"]),
        "order": st.randoms(use_true_random=False).map(
            lambda random: lambda rows: random.sample(rows, len(rows))
        ),
    }
)


def events(old, new):
    return [json.loads(line) for line in compute_diff(old, new, all_files=True).lines()]


@given(versions, storage, storage)
def test_a_version_equals_itself(index, version, one, other):
    found = events(index(version, **one), index(version, **other))
    assert found == []


@given(versions, versions, storage, storage)
def test_storage_changes_nothing(index, old, new, one, other):
    assert events(index(old, **one), index(new, **other)) == events(index(old), index(new))


@given(versions, versions)
def test_swapping_sides_mirrors_the_events(index, old, new):
    def facts(events, older, newer):
        """Events with each side under a fixed name. Keys are left out: they name the newer side."""
        verbs = {"added": f"only in {newer}", "removed": f"only in {older}"}
        return {
            json.dumps(
                {
                    "kind": [verbs.get(word, word) for word in event["kind"].split(".")],
                    "rest": [event.get(field) for field in ("changes", "toKey", "type")],
                    "files": sorted({event["file"], renamed.get(event["file"], event["file"])}),
                    older: event.get("before"),
                    newer: event.get("after"),
                },
                sort_keys=True,
            )
            for renamed in [{e["file"]: e["beforeFile"] for e in events if "beforeFile" in e}]
            for event in events
        }

    a, b = index(old), index(new)
    assert facts(events(a, b), "a", "b") == facts(events(b, a), "b", "a")
