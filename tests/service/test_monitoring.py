"""Health, metrics and the log, around an embedding endpoint that can be made to fail."""

import json

import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.service import SHOP
from tests.support.servers import wait_until
from tests.support.service import QUICK_RETRIES, Client, Service, clean_environment
from tests.support.web import EmbeddingHost
from tests.sync import SHELF

TOKEN = "the-operator"


@pytest.fixture(scope="module")
def provider():
    with EmbeddingHost() as host:
        yield host


@pytest.fixture(scope="module")
def service(provider, git_host, tmp_path_factory):
    environment = clean_environment() | QUICK_RETRIES
    environment |= {
        "PAIROFCLEATS_EMBED_URL": provider.url,
        "PAIROFCLEATS_EMBED_MODEL": "small",
        "PAIROFCLEATS_METRICS_TOKEN": TOKEN,
    }
    running = Service(tmp_path_factory.mktemp("service"), environment, git_host)
    try:
        yield running.start()
    finally:
        running.stop()


@pytest.fixture
def break_provider(service, provider):
    yield lambda: provider.script.extend([(401, {}, b"Account 4711 is unpaid.")] * 1000)
    provider.script.clear()
    service.wait_until_healthy()


def scraped(service):
    text = Client(service, TOKEN).call("GET", "/metrics").data.decode()
    samples = (s for family in text_string_to_metric_families(text) for s in family.samples)
    return {(s.name.removeprefix("pairofcleats_"), *s.labels.values()): s.value for s in samples}


def test_what_the_provider_says_reaches_the_operator_and_no_tenant(
    service, client, provider, break_provider
):
    repo = service.new_repo(SHOP)
    client.index(repo)
    break_provider()
    repo.commit({"shelf.py": SHELF})
    job = client.wait(client.submit(repo))
    assert (job["error"], job["attempts"]) == ("The embedder is unavailable. Tell the operator.", 1)
    found = client.call("GET", f"/repos/{job['repoId']}/search", q="postage")
    assert found.json()["results"][0]["name"] == "postage"
    assert "keywords only" in found.json()["warnings"][0]
    shown = json.dumps([client.get("/jobs"), found.json(), client.call("GET", "/health").json()])
    assert "unpaid" not in shown and provider.url not in shown
    assert "Account 4711 is unpaid" in service.logged(job)[0]["error"]
    assert scraped(service)["faults_total", "embedder"] == 1


def test_health_names_an_embedder_that_is_down(service, client, break_provider):
    break_provider()
    wait_until(lambda: client.call("GET", "/health").status == 503)
    checks = client.call("GET", "/health").json()["checks"]
    assert [part for part, is_up in checks.items() if not is_up] == ["embedder"]
    assert scraped(service)["part_up", "embedder"] == 0


def test_metrics_count_jobs_and_requests_and_name_nobody(service, client):
    repo, before = service.new_repo(SHOP), scraped(service)
    service.git_host.open.clear()
    first = client.wait(client.submit(repo), "running")
    second = client.submit(repo)
    busy = scraped(service)
    assert (busy["jobs", "queued"], busy["jobs", "running"]) == (1, 1)
    assert busy["queue_wait_seconds",] > 0
    service.git_host.open.set()
    client.wait(second)
    client.get(f"/repos/{first['repoId']}/callers", symbol="tax_rate")
    client.call("GET", f"/{client.name}")
    after = scraped(service)
    grown = {key: value - before.get(key, 0) for key, value in after.items()}
    assert grown["job_attempts_total", "succeeded"] == 2
    assert grown["embedded_texts_total",] == client.wait(first)["counts"]["embedded"]
    assert grown["http_requests_total", "GET /repos/{repo_id}/callers", "200"] == 1
    assert grown["http_requests_total", "other", "404"] == 1
    private = (client.name, repo.url, first["repoId"], first["jobId"], "tax_rate")
    assert not any(text in repr(after) for text in private)


def test_metrics_are_not_for_tenants(service, client):
    assert client.call("GET", "/metrics").status == 401
    assert Client(service, None).call("GET", "/metrics").status == 401
    assert Client(service, TOKEN).call("GET", "/repos").status == 401
