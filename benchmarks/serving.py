"""The service's rows of the table: on its embedded parts, over loopback."""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import HERE, Figure, print_row
from releases import git, release_repo

sys.path.append(str(HERE.parent))

TENANTS = 20


def measure(django: Path) -> None:
    from tests.support.repos import Repo
    from tests.support.service import Service, clean_environment
    from tests.support.web import GitHost

    with tempfile.TemporaryDirectory() as scratch, GitHost(Path(scratch, "git")) as host:
        repos = []
        for source in (django, release_repo("requests", "2.31.0", "2.32.3")):
            git(source, "clone", "--quiet", ".", str(host.root / source.name))
            repos.append(repo := Repo(host.root / source.name))
            repo.url = f"{host.url}/{source.name}"
        service = Service(Path(scratch, "service"), clean_environment(), host).start()

        def timed(work, *args) -> Figure:
            start = time.perf_counter()
            work(*args)
            seconds, status = (
                time.perf_counter() - start,
                Path(f"/proc/{service.pid}/status").read_text(),
            )
            return Figure(seconds, int(status.partition("VmHWM:")[2].split()[0]) / 1024)

        def index_and_search(client) -> None:
            """Any failed job or request raises."""
            job = client.index(repos[1])
            for query in ("send a request", "cookie jar", "proxy", "redirect", "digest auth") * 4:
                assert client.names(job, "search", q=query)

        try:
            alone, *clients = (service.new_client() for _ in range(TENANTS + 1))
            first = timed(alone.index, repos[0])
            repos[0].commit({"django/shortcuts.py": "def render(): ...\n"})
            print_row(
                "Service, a one-file commit to Django",
                timed(alone.index, repos[0]),
                "the first job",
                first,
            )
            one = timed(index_and_search, alone)
            with ThreadPoolExecutor(TENANTS) as pool:
                many = timed(lambda: list(pool.map(index_and_search, clients)))
            print_row(f"Service, {TENANTS} tenants at once, no error", many, "one tenant", one)
        finally:
            service.stop()
