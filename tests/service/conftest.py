from contextlib import nullcontext

import pytest

from tests.support.servers import Servers
from tests.support.service import QUICK_RETRIES, Service, clean_environment
from tests.support.web import GitHost


@pytest.fixture(scope="module")
def git_host(tmp_path_factory):
    with GitHost(tmp_path_factory.mktemp("git")) as host:
        yield host


@pytest.fixture(
    scope="package", params=["embedded", pytest.param("real", marks=pytest.mark.servers)]
)
def servers(request):
    """The real servers, or None for the parts that need no set-up."""
    with Servers(clean_environment()) if request.param == "real" else nullcontext() as started:
        yield started


@pytest.fixture(scope="module")
def service(servers, git_host, tmp_path_factory):
    running = Service(
        tmp_path_factory.mktemp("service"),
        (servers.environment if servers else clean_environment()) | QUICK_RETRIES,
        git_host,
    )
    try:
        yield running.start()
    finally:
        running.stop()


@pytest.fixture
def client(service):
    yield service.new_client()
    service.git_host.open.set()
