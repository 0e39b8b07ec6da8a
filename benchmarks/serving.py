"""The service's rows of the table: on its embedded parts, and on Postgres, over loopback."""

import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from measure import HERE, Figure, print_row
from releases import git, release_repo
from synthetic import source_repo

sys.path.append(str(HERE.parent))

TENANTS = 20
# Django with its tests has about as many symbols as the first.
SIZES = 30_000, 300_000


class Cost(NamedTuple):
    wall: Figure
    cpu: Figure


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
            return Figure(time.perf_counter() - start, _peak_mebibytes(service.pid))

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


def measure_postgres() -> None:
    """Each size has a server of its own. The aim is a ratio of 12 at most."""
    small, large = map(_jobs_on_postgres, SIZES)
    for job in small:
        work, baseline = f"Service on Postgres, {job}, {SIZES[1]:,} chunks", f"{SIZES[0]:,} chunks"
        print_row(work, large[job].wall, baseline, small[job].wall)
        print_row(f"{work}, CPU time", large[job].cpu, baseline, small[job].cpu)


def _jobs_on_postgres(chunks: int) -> dict[str, Cost]:
    """The planner's worst case: its statistics know only another, small repository.

    One commit is kept, so each one-file job also drops a version.
    """
    from tests.support.postgres import Postgres
    from tests.support.repos import Repo
    from tests.support.service import Service, clean_environment
    from tests.support.web import GitHost

    with (
        tempfile.TemporaryDirectory() as scratch,
        GitHost(Path(scratch, "git")) as host,
        Postgres(clean_environment() | {"PAIROFCLEATS_KEEP_COMMITS": "1"}) as postgres,
    ):
        source = source_repo(chunks)
        git(source, "clone", "--quiet", "--branch=base", ".", str(host.root / "source"))
        repo = Repo(host.root / "source")
        repo.url = f"{host.url}/source"
        service = Service(Path(scratch, "service"), postgres.environment, host).start()
        pids = service.pid, postgres.processes["postgres"].pid

        def job() -> Cost:
            start, used = time.perf_counter(), _cpu_seconds(pids)
            queued = client.submit(repo)
            # Each look at the job costs the service some CPU, so long jobs are asked less often.
            while (state := client.get(f"/jobs/{queued['jobId']}"))["state"] != "succeeded":
                assert state["state"] != "failed", state["error"]
                time.sleep(max(0.02, (time.perf_counter() - start) / 100))
            wall, peak = time.perf_counter() - start, _peak_mebibytes(service.pid)
            return Cost(Figure(wall, peak), Figure(_cpu_seconds(pids) - used, peak))

        try:
            client = service.new_client()
            client.index(service.new_repo({"a.py": "def warm_the_workers(): ...\n"}))
            postgres.first.run("ANALYZE")
            first, edits = job(), []
            for number in range(5):
                repo.commit({"p0/m0.py": f"def f0_0(a, b):\n    return {number}\n"})
                edits.append(job())
        finally:
            service.stop()
    medians = (
        Figure(statistics.median(f.seconds for f in figures), figures[-1].mebibytes)
        for figures in zip(*edits, strict=True)
    )
    return {"the first job": first, "a one-file job": Cost(*medians)}


def _peak_mebibytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def _cpu_seconds(pids: tuple[int, ...]) -> float:
    """Of these processes and all that they have started."""
    import psutil

    total = 0.0
    for parent in map(psutil.Process, pids):
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                used = process.cpu_times()
                total += used.user + used.system + used.children_user + used.children_system
    return total
