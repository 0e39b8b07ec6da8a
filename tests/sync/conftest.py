import pytest

from tests.sync import CART


@pytest.fixture
def cache(tmp_path):
    return tmp_path / "cache"


@pytest.fixture
def run(cli, cache):
    return lambda command, *args: cli(command, "--cache-dir", cache, *args)


@pytest.fixture
def sync(run):
    return lambda *args: run("sync", "--json", *args).json


@pytest.fixture
def found(run):
    """`file:name` of each result."""
    return lambda *args: [
        f"{r['file']}:{r['name']}" for r in run("search", "--json", *args).json["results"]
    ]


@pytest.fixture
def synced(repo, sync):
    repo.commit({"cart.py": CART, "empty.py": "", "logo.png": b"\0"}, tag="v1")
    sync("v1")
    return repo
