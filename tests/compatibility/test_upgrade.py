"""What another extractor stored is compared with today's, and shows only what the user changed."""

import json
import shutil
from contextlib import contextmanager

import pytest
from msgspec import structs

from pairofcleats.artifacts.pieces import FIRST_INDEXER
from pairofcleats.git import worktree
from pairofcleats.git.blobs import Blob
from pairofcleats.model import Fingerprints
from pairofcleats.versions import parsing, workspace
from tests.compatibility.test_formats import home, run  # noqa: F401
from tests.support.repos import Repo, brief

STOCK = """
class Shelf:
    def take(self, sku):
        return self.items.pop(sku)

    def put(self, sku):
        self.items.append(sku)


def count(rows):
    return len(rows) + len(rows[0]) + 1


def legacy(rows):
    return rows
"""
EDITED = STOCK.replace("pop(sku)", "pop(sku, None)").partition("def legacy")[0]


@pytest.fixture
def earlier(monkeypatch):
    """While it is entered, the extractor has another version and other fingerprints."""
    decode = parsing.decode_outline

    def salted(data):
        outline = decode(data)
        for chunk in outline.chunks:
            prints = Fingerprints(*(f"x{p}" for p in structs.astuple(chunk.symbol.fingerprints)))
            structs.force_setattr(chunk.symbol, "fingerprints", prints)
        return outline

    @contextmanager
    def release(version="0.earlier"):
        with monkeypatch.context() as patch:
            for module in (parsing, workspace):
                patch.setattr(module, "extractor_version", lambda: version)
            patch.setattr(parsing, "decode_outline", salted)
            yield

    return release


@pytest.fixture
def stored(repo, cli, earlier):
    """`snap:snap-old` holds the files, from the earlier release."""

    def build(*, committed):
        repo.commit({"same.py": "def f(): ...\n"})
        (repo.commit if committed else repo.write)({"stock.py": STOCK})
        with earlier():
            assert cli("index", "build").status == 0
            assert cli("index", "snapshot", "create", "--id", "snap-old").status == 0
        repo.write({"stock.py": EDITED})

    return build


def test_the_first_releases_builds_compare_with_the_work_tree(run):  # noqa: F811
    expected = run("diff", "v1", "v2", "--compact").events
    assert run("diff", "tag:v1", "worktree", "--compact").events == expected
    assert run("diff", "snap:snap-frozen", "worktree", "--exit-code").status == 0


def test_the_first_releases_snapshot_compares_with_a_new_build(run):  # noqa: F811
    Repo(run.repo).write({"shop/tax.py": "def other(): ...\n"})
    assert run("index", "build").status == 0
    sides = ("--from", "snap:snap-frozen", "--to", "latest")
    assert {e["file"] for e in run("index", "diff", *sides, "--compact").events} == {"shop/tax.py"}
    report = json.loads(run("check", "snap:snap-frozen", "latest", "--json").out)
    assert {(f["rule"], f["symbol"]) for f in report["findings"]} == {
        ("symbol-removed", "rate_for"),
        ("dangling-import", "rate_for"),
    }


def test_another_exclude_is_still_refused_against_the_first_release(run):  # noqa: F811
    Repo(run.repo).write({"pairofcleats.toml": 'exclude = ["docs"]'})
    assert "different settings" in run("diff", "tag:v1", "worktree").failure(2)


def test_a_sync_of_the_first_releases_store_adds_only_real_changes(run):  # noqa: F811
    def changes(symbol):
        entries = run("history", symbol, "--json").json["history"]
        return [(entry["change"], *entry["changes"]) for entry in entries]

    before = {symbol: changes(symbol) for symbol in ("total", "count", "rate_for")}
    tax = run.repo / "shop/tax.py"
    tax.write_text(tax.read_text().replace("0.07", "0.07  # Elsewhere."))
    assert run("sync").status == 0
    before["rate_for"].append(("changed", "doc"))
    assert {symbol: changes(symbol) for symbol in before} == before


def test_the_first_releases_manifest_is_mended(run, home):  # noqa: F811
    listed = run("index", "diff", "list", "--json").json["diffs"]
    assert sorted(entry["from"][:4] for entry in listed) == ["git:", "tag:"]
    stored = json.loads((home / "cache/diffs/manifest.json").read_text())["diffs"].values()
    assert [e["from"] for e in stored if isinstance(e["from"], str)] == ["tag:v1"]


def test_changed_files_are_read_again_from_git(stored, cli):
    stored(committed=True)
    result = cli("diff", "snap:snap-old", "worktree", "--compact")
    assert (brief(result.events), result.err) == (
        ["modified Shelf.take: body", "removed legacy"],
        "",
    )


@pytest.mark.parametrize("algorithm", ["semantic-v1", "semantic-v2"])
def test_without_the_blob_what_both_share_is_compared(stored, cli, algorithm):
    stored(committed=False)
    assert cli("index", "build").status == 0
    sides = ("--from", "snap:snap-old", "--to", "latest", "--algorithm", algorithm)
    result = cli("index", "diff", *sides, "--compact")
    found = [line for line in brief(result.events) if not line.startswith("moved")]
    with_parent = ["modified Shelf: body"] * (algorithm == "semantic-v1")
    assert found == [
        "extractor-changed stock.py",
        "modified Shelf.take: body",
        *with_parent,
        "removed legacy",
    ]
    assert "changes in them may be missing" in result.err
    assert cli("index", "diff", "list").text == "No stored diffs.\n"


def test_without_the_blob_the_gate_judges_and_says_what_it_could_not(stored, cli):
    stored(committed=False)
    report = json.loads(cli("check", "snap:snap-old", "worktree", "--json").out)
    assert [(f["level"], f["rule"]) for f in report["findings"]] == [
        ("error", "symbol-removed"),
        ("warning", "incomplete-diff"),
    ]


def test_a_folder_that_is_no_repository_any_more_still_compares(stored, cli):
    stored(committed=True)
    shutil.rmtree(".git")
    assert "removed legacy" in brief(cli("diff", "snap:snap-old", "worktree", "--compact").events)


def test_another_exclude_is_still_refused(stored, repo, cli):
    stored(committed=True)
    repo.write({"pairofcleats.toml": 'exclude = ["same.py"]'})
    assert "different settings" in cli("diff", "snap:snap-old", "worktree").failure(2)


@pytest.mark.parametrize("committed", [True, False])
def test_history_has_no_made_up_change(repo, cli, earlier, committed):
    repo.commit({"same.py": "def f(): ...\n"})
    (repo.commit if committed else repo.write)({"stock.py": STOCK})
    with earlier():
        assert cli("sync").status == 0
    repo.write({"stock.py": EDITED.replace("count", "tally")})
    assert cli("sync").status == 0

    def changes(symbol):
        return [entry["change"] for entry in cli("history", symbol, "--json").json["history"]]

    assert [changes(name) for name in ("f", "Shelf", "put", "take", "legacy", "tally")] == [
        ["added"],
        ["added"],
        ["added"],
        ["added", "changed"],
        ["added", "removed"],
        ["added", "renamed"],
    ]


def test_a_mode_is_read_from_the_commit_of_the_first_releases_tag(run):  # noqa: F811
    (run.repo / "shop/tax.py").chmod(0o755)
    result = run("diff", "tag:v2", "worktree", "--compact")
    assert (brief(result.events, "file"), result.err) == (["modified shop/tax.py"], "")


def test_only_the_first_releases_builds_leave_modes_unknown(run, request):  # noqa: F811
    warning = run("diff", "latest", "worktree", "--compact").err
    assert ("which files are executable" in warning) == ("0.4.0" in request.node.name)


def test_a_blob_from_before_a_filter_is_read_again_as_it_is(stored, repo, cli):
    stored(committed=True)
    for step in ("clean", "smudge"):
        repo.git("config", f"filter.own.{step}", "tr A-Za-z N-ZA-Mn-za-m")
    repo.write({".gitattributes": "stock.py filter=own\n"})
    events = cli("diff", "snap:snap-old", "--compact", "--", "stock.py").events
    assert brief(events) == ["modified Shelf.take: body", "removed legacy"]


@pytest.mark.parametrize(
    ("attribute", "word", "encoding"),
    [("ident", f"$Id: {'0' * 40} $", "utf-8"), ("working-tree-encoding=SHIFT-JIS", "日本", "shift_jis")],
)  # fmt: skip
def test_what_the_first_release_read_unconverted_is_no_change(
    repo, cli, earlier, monkeypatch, attribute, word, encoding
):
    text = f'def label():\n    return "{word}"\n\n\ndef size():\n    return 1\n'
    repo.commit({".gitattributes": f"*.py {attribute}\n"})
    repo.write({"a.py": text.encode(encoding)})
    with earlier(FIRST_INDEXER.extractor), monkeypatch.context() as patch:
        patch.setattr(worktree, "as_stored", lambda *_: Blob.of(text.encode(encoding), exact=False))
        assert (cli("index", "build").status, cli("sync").status) == (0, 0)
    repo.write({"a.py": text.replace("return 1", "return 2").encode(encoding)})
    assert brief(cli("diff", "latest", "--compact").events) == [
        "extractor-changed a.py",
        "modified size: body",
    ]
    assert cli("sync").status == 0
    rows = [len(cli("history", name, "--json").json["history"]) for name in ("label", "size")]
    assert rows == [1, 2]


def test_a_template_of_an_earlier_release_is_read_again_as_text(repo, cli, earlier, monkeypatch):
    repo.commit({"Chart.yaml": "name: a\n", "templates/a.yaml": "kind: A\n"})
    with earlier(), monkeypatch.context() as patch:
        patch.setattr("pairofcleats.languages.chosen.is_template", lambda *_: False)
        assert cli("index", "build").status == 0
    repo.write({"templates/a.yaml": "kind: B\n"})
    assert brief(cli("diff", "latest", "--compact").events) == ["modified (module): body"]


@pytest.mark.parametrize("committed", [True, False])
def test_a_file_that_was_plain_text_has_no_made_up_change(
    repo, cli, earlier, monkeypatch, committed
):
    component = "<script>\nfunction kept() {}\nfunction edited() { return 1 }\n</script>\n"
    repo.commit({"same.py": "def f(): ...\n"})
    (repo.commit if committed else repo.write)({"A.vue": component, "Same.vue": component + "\n"})
    with earlier(), monkeypatch.context() as patch:
        patch.setattr(parsing, "language_of", lambda path: "text")
        assert cli("index", "build").status == 0
        assert cli("index", "snapshot", "create", "--id", "snap-old").status == 0
    repo.write({"A.vue": component.replace("1", "2")})
    found = brief(cli("diff", "snap:snap-old", "worktree", "--compact").events)
    assert [line for line in found if "(module)" not in line] == [
        "modified edited: body" if committed else "extractor-changed A.vue"
    ]
