import json
import shutil

import pytest

from tests.support.indexes import chunk, write_index


def found(result):
    report = json.loads(result.out)
    assert result.status == (not report["ok"])
    return [(finding["rule"], finding["file"]) for finding in report["findings"]]


@pytest.fixture
def check_indexes(cli, tmp_path):
    def run(old, new):
        refs = write_index(tmp_path / "old", old), write_index(tmp_path / "new", new)
        return found(cli("check", *refs, "--json"))

    return run


def test_the_shops_lost_chunks(cli, shop):
    result = cli("check", "snap:snap-before", "latest", "--cache-dir", shop, "--json")
    assert found(result) == [("chunks-lost", "shop/order.py")]
    assert "Only the rules on index health" in result.err


FILES = {f"f{n}": ("1", [chunk("f", calls=["a", "b"])]) for n in range(20)}


def test_chunks_lost_in_a_file_that_did_not_change(check_indexes):
    assert check_indexes(FILES, FILES | {"f1": ("1", [])}) == [("chunks-lost", "f1")]


@pytest.mark.parametrize(("kept", "count"), [(14, 0), (13, 1), (5, 3)])
def test_an_index_that_shrank(check_indexes, kept, count):
    assert (
        check_indexes(FILES, dict(list(FILES.items())[:kept])) == [("index-shrank", None)] * count
    )


@pytest.mark.parametrize(
    ("old", "new"), [({}, {}), ({}, FILES), ({"a": ("1", [])}, {"a": ("1", [])})]
)
def test_an_empty_index_never_passes(check_indexes, old, new):
    assert {rule for rule, _ in check_indexes(old, new)} == {"incomplete-diff"}


def test_a_first_commit_is_no_empty_index(repo, cli):
    repo.write({"a.py": "x = 1"})
    assert cli("check").text == "Passed: no findings.\n"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("def f(): ...", "def f(: ...", ["error parse-error a.py"]),
        ("def f(: ...", "def f(: 1", ["error incomplete-diff a.py"]),
        ("def f(: ...", "def f(): ...", ["warning incomplete-diff a.py"]),
        ("def _f(): ...", "", []),
        ("def f(): ...", b"\xff\0\xfe\1" * 9 + b"\0\0", ["error chunks-lost a.py"]),
    ],
)
def test_files_that_cannot_be_read(findings, old, new, expected):
    assert findings({"a.py": old, "b.py": "x = 1"}, {"a.py": new}) == expected


@pytest.mark.parametrize("limit", ["--max-events", "--max-changed-files", "--max-chunks-per-file"])
def test_a_cut_or_skipped_diff_never_passes(repo, cli, findings, limit):
    assert {f.split()[1] for f in findings({"a.py": "x = 1"}, {"a.py": "x = 2"}, limit, 0)} == {
        "incomplete-diff"
    }
    stored = cli(
        "index", "diff", "--from", "git:HEAD~", "--to", "git:HEAD", limit, 0, "--json"
    ).json
    assert cli("check", "--diff", stored["diffId"]).status == 1


def test_a_stored_diff_is_judged_by_all_the_rules(repo, cli):
    repo.commit({"a.py": "def f(a): ..."})
    repo.commit({"a.py": "def f(): ..."})
    stored = cli("index", "diff", "--from", "git:HEAD~", "--to", "git:HEAD", "--json").json
    assert found(cli("check", "--diff", stored["diffId"], "--json")) == [
        ("parameter-removed", "a.py")
    ]


def test_a_stored_diff_whose_sides_are_gone_never_passes(cli, compute, shop):
    args = ("check", "--diff", compute("--json").json["diffId"], "--cache-dir", shop, "--json")
    (shop / "builds/current.json").unlink()
    assert found(cli(*args)) == [("chunks-lost", "shop/order.py")]
    shutil.rmtree(shop / "builds")
    assert found(cli(*args)) == [("incomplete-diff", None)]


@pytest.mark.parametrize(
    ("path", "level"),
    [("a.c", "warning"), ("a.cpp", "warning"), ("a.h", "warning"), ("A.java", "warning")],
)
def test_a_file_that_parses_on_neither_side(repo, cli, path, level):
    repo.commit({path: "int a = 1; ) )\n"})
    repo.commit({path: "int a = 2; ) )\n"})
    findings = json.loads(cli("check", "HEAD~", "HEAD", "--json").out)["findings"]
    assert [(each["rule"], each["level"]) for each in findings] == [("incomplete-diff", level)]
