import json
import time

import pytest

from tests.support import tree
from tests.support.web import EmbeddingHost

KEY = "sk-very-secret"


@pytest.fixture
def host(monkeypatch):
    with EmbeddingHost() as host:
        monkeypatch.setenv("PAIROFCLEATS_EMBED_URL", f"{host.url}/v1")
        monkeypatch.setenv("PAIROFCLEATS_EMBED_MODEL", "small")
        monkeypatch.setenv("PAIROFCLEATS_EMBED_KEY", KEY)
        yield host


@pytest.fixture
def many(repo):
    repo.commit({"a.py": "".join(f"def f{n}(): ...\n" for n in range(299)), "b.txt": "é" * 9000})


def test_requests_keep_within_limits_and_the_key_is_not_stored(many, host, sync, found, cache):
    host.max_inputs = 50
    assert sync()["embedded"] == len(set(host.embedded)) == len(host.embedded) == 300
    assert max(len(text.encode()) for text in host.embedded) == 8000
    assert {(path, headers["Authorization"]) for path, headers, _ in host.requests} == {
        ("/v1/embeddings", f"Bearer {KEY}")
    }
    assert found("def f7(): ...")[0] == "a.py:f7"
    assert KEY.encode() not in b"".join(tree(cache).values())


def test_retry_after_is_honoured(many, host, sync, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    host.script = [(429, {"Retry-After": 7}, b""), (503, {}, b"")]
    assert sync()["embedded"] == 300
    assert 7 in waits


@pytest.mark.parametrize(
    "answer",
    [
        (401, {}, f"Bad key {KEY}".encode()),
        (200, {}, b"<html>"),
        (200, {}, b'{"data": []}'),
        (307, {"Location": "/other"}, b""),
    ],
    ids=["refused", "not JSON", "too few", "redirect"],
)
def test_vectors_already_paid_for_survive_a_failure(many, host, run, sync, answer):
    host.script = [None, answer]
    assert KEY not in run("sync").failure(3)
    assert len(host.requests) == 2
    result = sync()
    assert (result["embedded"], result["reused"], len(host.embedded)) == (172, 128, 300)


def test_another_model_embeds_again_and_never_mixes(synced, request, sync, run, found, monkeypatch):
    host = request.getfixturevalue("host")
    assert "another model" in run("search", "total", "--no-sync").err
    assert (sync()["embedded"], found("total")[0]) == (4, "cart.py:total")
    monkeypatch.setenv("PAIROFCLEATS_EMBED_MODEL", "large")
    assert sync()["embedded"] == 4
    host.requests.clear()
    for name in ("URL", "MODEL"):
        monkeypatch.delenv(f"PAIROFCLEATS_EMBED_{name}")
    assert (sync()["embedded"], host.requests) == (0, [])


def test_a_repository_cannot_choose_the_endpoint(repo, sync):
    with EmbeddingHost() as host:
        choice = {"url": host.url, "endpoint": host.url, "model": "x"}
        settings = dict.fromkeys(("embed", "embedder", "embeddings", "search", "sync"), choice)
        repo.commit(
            {
                ".pairofcleats.json": json.dumps(settings),
                ".env": f"PAIROFCLEATS_EMBED_URL={host.url}",
            }
        )
        assert sync()["model"].startswith("wordllama")
    assert host.requests == []
