import hashlib
import json
import sqlite3
import time
from contextlib import closing, suppress
from email.utils import formatdate

import numpy as np
import pytest

from pairofcleats import search_code, sync_store
from pairofcleats.errors import BackendError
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


@pytest.fixture
def few(repo):
    repo.commit({"a.py": "def one(): ...\ndef two(): ...\ndef three(): ...\n"})


@pytest.fixture
def waits(monkeypatch):
    """The pauses that would have been slept. Those of polling for a child process are shorter."""
    asked, sleep = [], time.sleep
    monkeypatch.setattr(time, "sleep", lambda s: asked.append(s) if s > 0.1 else sleep(s))
    return asked


def batch_sizes(host):
    return [len(json.loads(body)["input"]) for _, _, body in host.requests]


@pytest.mark.parametrize(
    ("header", "least", "most"),
    [("7", 7, 7), ("1.5", 1.5, 1.5), ("date", 20, 90), ("soon", 0.2, 1), ("nan", 0.2, 1)],
)
def test_retry_after_is_honoured(few, host, sync, waits, header, least, most):
    value = formatdate(time.time() + 90, usegmt=True) if header == "date" else header
    host.script = [(429, {"Retry-After": value}, b""), (503, {}, b"")]
    assert sync()["embedded"] == 3
    assert least <= waits[0] <= most


@pytest.mark.parametrize(
    ("answer", "least", "most", "is_passing"),
    [
        ((429, {}, b"Slow down."), 120, 180, True),
        ((429, {"Retry-After": 0}, b""), 120, 180, True),
        ((429, {"Retry-After": 86400}, b""), 0, 0, True),
        ((429, {}, b'{"error": {"code": "insufficient_quota"}}'), 0, 0, False),
        ((502, {}, b""), 5, 10, True),
        ((400, {}, b"No such model."), 0, 0, False),
    ],
)
def test_how_long_a_failure_is_retried(few, host, waits, answer, least, most, is_passing):
    host.script = [answer] * 100
    with pytest.raises(BackendError, match=f"answered {answer[0]}") as caught:
        sync_store()
    assert least <= sum(waits) <= most
    assert (caught.value.part, caught.value.is_passing) == ("embedder", is_passing)


def test_a_query_does_not_wait_out_a_rate_limit(few, host, waits):
    sync_store()
    host.script = [(429, {}, b"")] * 100
    with suppress(BackendError):
        search_code("one", warn=lambda message: None)
    assert 0 < sum(waits) <= 2


@pytest.mark.parametrize("omitted", [[0], [0, 1, 2]])
def test_indexes_may_be_left_out(few, host, sync, cache, omitted):
    host.omits_indexes = omitted
    assert sync()["embedded"] == 3
    with closing(sqlite3.connect(cache / "sync.sqlite")) as database:
        rows = database.execute(
            "SELECT text, vector FROM texts JOIN vectors USING (hash)"
        ).fetchall()
    assert len(rows) == 3
    for text, vector in rows:
        given = np.array(list(hashlib.sha256(text.encode()).digest()[:8]))
        assert np.frombuffer(vector, "<f2") == pytest.approx(
            given / np.linalg.norm(given), abs=1e-3
        )


@pytest.mark.parametrize(
    "refusal",
    [
        (400, {}, b'{"error": "the input length exceeds the context length"}'),
        (413, {}, b"`inputs` must have less than 512 tokens"),
        (500, {}, b"input (992 tokens) is too large to process. increase the physical batch size"),
    ],
    ids=["Ollama", "TEI", "llama.cpp"],
)
def test_a_text_past_the_context_is_shortened_and_named(many, host, run, found, waits, refusal):
    host.max_length, host.too_long = 1000, refusal
    result = run("sync", "--json")
    assert result.json["embedded"] == len(host.embedded) == 300
    assert "b.txt is too long" in result.err and "a.py" not in result.err
    assert 600 < max(map(len, host.embedded)) <= 1000
    assert (waits, len(host.requests) < 25) == ([], True)
    assert found("é" * 3000)


def test_a_new_model_names_unchanged_files_that_it_shortens(many, sync, run, request):
    sync()
    request.getfixturevalue("host").max_length = 1000
    assert "b.txt is too long" in run("sync").err


def test_the_batch_size_grows_back(repo, host, sync):
    repo.commit({"a.py": "".join(f"def f{n}(): ...\n" for n in range(1000))})
    host.script = [(413, {}, b"")] * 2
    assert sync()["embedded"] == 1000
    assert batch_sizes(host)[:3] == [128, 64, 32]
    assert 128 in batch_sizes(host)[3:]


def test_vectors_of_another_length_never_mix(few, repo, host, run, sync, found):
    sync()
    repo.commit({"a.py": "def one(): ...\ndef four(): ...\n"})
    host.dimensions = 16
    assert "sync --force" in run("sync").failure(3)
    sync("--force")
    repo.commit({"a.py": "def one(): ...\ndef two(): ...\n"})
    assert (sync()["embedded"], found("two")[0]) == (1, "a.py:two")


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
