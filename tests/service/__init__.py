import pytest

from tests.support.servers import wait_until
from tests.sync import POSTAGE, TOTAL

RATE = "def tax_rate(region):\n    return RATES[region]\n"
SHOP = {
    "cart.py": "from tax import tax_rate\n" + TOTAL + POSTAGE,
    "tax.py": RATE,
    "go.mod": "module shop",
}
MANY = {
    f"gen/m{n}.py": "".join(f"def f{n}_{k}(): return {k}\n" for k in range(3)) for n in range(1100)
}

real_only = pytest.mark.parametrize(
    "servers", [pytest.param("real", marks=pytest.mark.servers)], indirect=True
)


def start_big_job(service, client):
    repo = service.new_repo(SHOP)
    client.index(repo)
    repo.commit(MANY)
    job = client.submit(repo)
    wait_until(
        lambda: client.get(f"/jobs/{job['jobId']}")["progress"]["phase"] in ("parsing", "embedding")
    )
    return repo, job
