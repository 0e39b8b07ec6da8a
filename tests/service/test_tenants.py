"""Rotating a tenant's key, and deleting a tenant."""

from tests.service import SHOP, real_only, stores
from tests.support.cli import spawn
from tests.support.servers import wait_until
from tests.support.service import Client


def works(client):
    return client.call("GET", "/repos").status == 200


def rotated(client, *flags):
    key = client.service.tenant("rotate", client.name, *flags).json["apiKey"]
    return Client(client.service, key, client.name)


def listed(client):
    return {t["name"]: t for t in client.service.tenant("list").json["tenants"]}.get(client.name)


def test_old_keys_work_for_the_overlap_and_no_longer(service, client):
    job = client.index(service.new_repo(SHOP))
    second = rotated(client)
    assert second.get("/jobs") == client.get("/jobs") == {"jobs": [job]}
    assert client.key not in repr(stores.query(service, "SELECT * FROM old_keys"))
    third = rotated(second, "--overlap", "7d")
    assert works(client) and works(second) and listed(client)["oldKeyUntil"] > job["createdAt"]
    fourth = rotated(third, "--overlap", "1s")
    wait_until(lambda: not works(third))
    assert [works(each) for each in (client, second, fourth)] == [False, False, True]


def test_revoking_ends_an_overlap(service, client):
    second = rotated(client)
    service.tenant("revoke", client.name)
    assert not works(client) and not works(second)
    assert service.tenant("rotate", client.name).status == 2


def test_deleting_a_tenant_clears_every_store_and_spares_the_others(service, client):
    repos, other = [service.new_repo(SHOP) for _ in "ab"], service.new_client()
    kept = other.index(repos[0])
    kept_place = stores.place_of(service, kept["repoId"])

    def everything():
        return (
            stores.row_counts(service),
            stores.object_keys(service, ""),
            sorted((service.home / "data/clones").iterdir()),
            stores.contents(service, *kept_place),
        )

    before = everything()
    places = [stores.place_of(service, client.index(repo)["repoId"]) for repo in repos]
    client = rotated(client)
    assert service.tenant("delete", client.name).status == 2
    assert works(client)
    assert service.tenant("delete", client.name, "--yes").json["repositories"] == 2
    before[0]["tenants"] -= 1
    assert everything() == before
    assert not any(any(stores.contents(service, *place).values()) for place in places)
    assert not works(client)
    assert other.names(kept, "callers", symbol="tax_rate") == ["cart.py:total"]


def test_a_deletion_waits_for_a_running_job(service, client):
    repo = service.new_repo(SHOP)
    service.git_host.open.clear()
    job = client.wait(client.submit(repo), "running")
    client.submit(repo)
    first_try = service.tenant("delete", client.name, "--yes", "--wait", "0")
    assert (first_try.status, "still running" in first_try.out + first_try.err) == (3, True)
    assert (works(client), listed(client)["deleting"]) == (False, True)
    assert service.tenant("add", client.name).status == 2
    service.git_host.open.set()
    assert service.tenant("delete", client.name, "--yes").status == 0
    assert (listed(client), stores.object_keys(service, job["repoId"])) == (None, [])


def test_a_deletion_that_would_miss_a_store_is_refused(service, client, tmp_path):
    words = ["tenant", "delete", client.name, "--yes", "--object-store", tmp_path]
    refused = spawn(*words, env=service.environment)
    assert (refused.status, "would miss: --object-store" in refused.err) == (2, True)
    assert works(client)


@real_only
def test_a_deletion_that_would_miss_a_mirror_is_refused(service, client):
    environment = {k: v for k, v in service.environment.items() if "NEO4J" not in k}
    refused = spawn("tenant", "delete", client.name, "--yes", env=environment)
    assert "would miss: --neo4j bolt://127.0.0.1" in refused.err


def test_a_process_drops_the_clones_of_what_was_deleted_elsewhere(service, client):
    kept = service.home / f"data/clones/{client.index(service.new_repo(SHOP))['repoId']}.git"
    (stray := kept.with_stem("0" * 24)).mkdir()
    service.stop()
    service.start()
    wait_until(lambda: not stray.exists())
    assert kept.exists()
