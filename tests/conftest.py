import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support import FIXTURES
from tests.support.cli import Cli
from tests.support.repos import Repo
from tests.support.schemas import validate

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also test against real servers")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--all"):
        items[:] = [item for item in items if not item.get_closest_marker("servers")]


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """No test sees the user's cache, settings, git configuration or clock."""
    for name in list(os.environ):
        if name.startswith(("GIT_", "GITHUB_", "CI_", "PAIROFCLEATS_")) or name.endswith("_COLOR"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("PAIROFCLEATS_CACHE_ROOT", str(tmp_path / "user-cache"))
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    (tmp_path / "cwd").mkdir()
    monkeypatch.chdir(tmp_path / "cwd")


@pytest.fixture
def cli(capsys):
    return Cli(capsys)


@pytest.fixture
def shop(tmp_path):
    """A copy of the cache that the Node tool built from fixtures/shop."""
    ignore = shutil.ignore_patterns("diffs", "locks")
    return shutil.copytree(FIXTURES / "shop-cache", tmp_path / "shop-cache", ignore=ignore)


@pytest.fixture
def compute(cli, shop):
    sides = ("--from", "snap:snap-before", "--to", "latest")
    return lambda *args: cli("index", "diff", "compute", "--cache-dir", shop, *sides, *args)


@pytest.fixture
def registry(cli, shop):
    """Runs `index diff SUBCOMMAND` on the shop cache."""
    return lambda *args: cli("index", "diff", *args, "--cache-dir", shop)


@pytest.fixture
def repo(isolated):
    """An empty git repository in the current folder."""
    return Repo(Path.cwd())


@pytest.fixture
def changed(repo, cli):
    """The events between two sets of files, each committed in turn."""

    def run(old, new, *args):
        repo.commit(old)
        repo.commit(dict.fromkeys(old) | new)
        events = cli("diff", "HEAD~", "HEAD", "--compact", *args).events
        for event in events:
            validate("diff_event", event)
        return events

    return run
