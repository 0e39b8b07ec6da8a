import pytest

from tests.sync import CART, POSTAGE, SHELF, TOTAL


def test_results(synced, run):
    [first] = run("search", "weightInGrams", "--limit", 1, "--json").json["results"]
    assert first | {"score": 0} == {
        "file": "cart.py",
        "name": "postage",
        "startLine": 3,
        "endLine": 4,
        "score": 0,
        "snippet": POSTAGE.rstrip(),
        "snippetLines": [3, 4],
    }
    assert run("search", "take").text.startswith(
        "cart.py:6-7 Shelf.take\n     6  def take(self, sku):\n"
    )


def test_meaning_is_found_without_a_shared_word(synced, found):
    assert found("shipping package heavy kilogram")[0] == "cart.py:postage"


def test_the_work_tree_is_synced_first_and_the_past_stays(synced, found):
    synced.write({"cart.py": TOTAL, "lib/shelf.py": SHELF})
    assert "cart.py:postage" in found("postage", "--no-sync")
    assert "cart.py:postage" not in found("postage")
    for version in ("v1", "tag:v1", "HEAD", "@1"):
        assert found("postage", "--as-of", version)[0] == "cart.py:postage"
    assert {hit.split(":")[0] for hit in found("return", "--path", "lib")} == {"lib/shelf.py"}


@pytest.mark.parametrize(
    "query",
    [
        "",
        '"',
        "a AND OR NOT",
        "NEAR(a b)",
        "name:total",
        "tot*",
        "^x",
        "-total",
        "'; DROP TABLE chunks; --",
        "%_\\",
        "日本語",
        "\udcff",
        "w " * 50_000,
    ],
    ids=lambda query: ascii(query[:20]),
)
def test_any_query_is_safe(synced, found, query):
    assert set(found(query)) <= {
        f"cart.py:{name}" for name in ("total", "postage", "Shelf", "Shelf.take")
    }


def test_nothing_synced_is_not_no_results(repo, run, cache):
    assert "Nothing has been synced" in run("search", "x", "--no-sync").failure(3)
    assert "Nothing has been synced" in run("history", "x").failure(3)
    assert not cache.exists()


def story(run, symbol):
    entries = run("history", symbol, "--json").json["history"]
    return [
        " ".join([e["ref"], e["change"], f"{e['file']}:{e['name']}", *e["changes"]])
        for e in entries
    ]


def test_history_follows_renames_and_moves(synced, sync, run):
    edited = POSTAGE.replace("carrier", "courier")
    renamed = edited.replace("postage", "shipping")
    for tag, files in {
        "v2": {"cart.py": "import os\n" + CART.replace(POSTAGE, edited)},
        "v3": {"cart.py": TOTAL + renamed + SHELF.replace("Shelf", "Rack")},
        "v4": {"cart.py": TOTAL, "post.py": renamed},
        "v5": {"cart.py": None, "basket.py": TOTAL, "post.py": None},
    }.items():
        synced.commit(files, tag=tag)
    sync("--tags", "v*")
    assert (
        story(run, "postage")
        == story(run, "post.py:shipping")
        == [
            "v1 added cart.py:postage",
            "v2 changed cart.py:postage body",
            "v3 renamed cart.py:shipping",
            "v4 moved post.py:shipping",
            "v5 removed post.py:shipping",
        ]
    )
    assert story(run, "take") == [
        "v1 added cart.py:Shelf.take",
        "v3 moved cart.py:Rack.take",
        "v4 removed cart.py:Rack.take",
    ]
    assert story(run, "total") == ["v1 added cart.py:total", "v5 moved basket.py:total"]
    assert "from postage" in run("history", "shipping").text
    assert '"nope"' in run("history", "nope").failure(2)
