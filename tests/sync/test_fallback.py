"""Searches with the embedder down, and vectors that need not be made twice."""

import subprocess

import pytest

import pairofcleats
from tests.support.web import EmbeddingHost
from tests.sync import CART, POSTAGE, TOTAL

REFUSAL = (401, {}, b"No such key.")


@pytest.fixture
def host(monkeypatch):
    with EmbeddingHost() as host:
        monkeypatch.setenv("PAIROFCLEATS_EMBED_URL", f"{host.url}/v1")
        monkeypatch.setenv("PAIROFCLEATS_EMBED_MODEL", "small")
        yield host


@pytest.mark.parametrize("flags", [[], ["--no-sync"]])
def test_keywords_rank_alone_and_it_is_said(repo, host, sync, run, flags):
    repo.commit({"cart.py": CART})
    sync()
    host.script = [REFUSAL]
    result = run("search", "parcel weight", "--json", *flags)
    assert result.json["results"][0]["name"] == "postage"
    [warning] = result.json["warnings"]
    assert "keywords only" in warning
    assert "401" in warning
    assert warning in result.err
    assert run("search", "parcel weight", "--no-sync").err == ""


@pytest.mark.parametrize("script", [[REFUSAL], [None, REFUSAL]], ids=["at once", "in the sync"])
@pytest.mark.parametrize("synced_before", [False, True])
def test_new_code_is_found_and_gets_its_vectors_later(
    repo, host, cache, sync, script, synced_before
):
    def search(**options):
        said = []
        hits = pairofcleats.search_code(
            "parcel weight", cache_dir=cache, warn=said.append, **options
        )
        return hits[0].name, " ".join(said)

    repo.commit({"cart.py": TOTAL})
    if synced_before:
        sync()
    repo.write({"post.py": POSTAGE})
    host.script = list(script)
    name, said = search()
    assert (name, "keywords only" in said) == ("postage", True)
    assert "lacks vectors" in search(sync=False)[1]
    assert search() == ("postage", "")
    assert [host.embedded.count(text.rstrip()) for text in (TOTAL, POSTAGE)] == [1, 1]


@pytest.fixture
def second_tree(repo, tmp_path, monkeypatch):
    monkeypatch.setenv("PAIROFCLEATS_CACHE_ROOT", str(tmp_path / "caches"))
    repo.commit({"cart.py": CART})
    pairofcleats.sync_store()
    folder = tmp_path / "second"
    subprocess.run(["git", "worktree", "add", "-q", "--detach", folder], check=True)
    (folder / "new.py").write_text("def wrap(gift): ...\n")
    return folder


def test_work_trees_share_their_vectors(host, second_tree):
    host.embedded.clear()
    for dry_run in True, False:
        [result] = pairofcleats.sync_store(repo=second_tree, dry_run=dry_run)
        assert (result.embedded, result.reused) == (1, 4)
    assert host.embedded == ["def wrap(gift): ..."]
    (second_tree / "new.py").rename("new.py")
    assert pairofcleats.sync_store()[0].embedded == 0
    assert pairofcleats.sync_store(force=True)[0].embedded == 5


def test_a_damaged_or_foreign_store_lends_nothing(host, second_tree, tmp_path, monkeypatch):
    [first] = (tmp_path / "caches").rglob("sync.sqlite")
    monkeypatch.setenv("PAIROFCLEATS_EMBED_MODEL", "large")
    assert pairofcleats.sync_store(repo=second_tree)[0].embedded == 5
    first.write_bytes(b"not a database" * 100)
    monkeypatch.setenv("PAIROFCLEATS_EMBED_MODEL", "small")
    assert pairofcleats.sync_store(repo=second_tree)[0].embedded == 5
