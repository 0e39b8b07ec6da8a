"""The service as a process, and a tenant's client for it."""

import itertools
import json
import os
import shlex
import signal

import urllib3

from tests.support.cli import COMMAND, spawn
from tests.support.repos import Repo
from tests.support.servers import Process, free_port, wait_until

QUICK_RETRIES = {"PAIROFCLEATS_MAX_ATTEMPTS": "3", "PAIROFCLEATS_RETRY_SECONDS": "0.3"}

_numbers = itertools.count()


def clean_environment():
    """Nothing of the user's may point a test at a server that it did not start."""
    foreign = ("PAIROFCLEATS_", "AWS_", "DASK_", "GIT_")
    return {
        k: v
        for k, v in os.environ.items()
        if not k.startswith(foreign) and not k.lower().endswith("_proxy")
    }


class Service(Process):
    def __init__(self, home, environment, git_host):
        home.mkdir(exist_ok=True)
        self.home, self.git_host, port = home, git_host, free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.environment = environment | {"PAIROFCLEATS_DATA_DIR": str(home / "data")}
        words = [*COMMAND, "serve", "--port", port, "--allow", git_host.url]
        super().__init__(
            words, home / "service.log", port, signal.SIGTERM, env=self.environment, cwd=home
        )

    def start(self):
        super().start()
        self.wait_until_healthy()
        return self

    def wait_until_healthy(self):
        wait_until(lambda: Client(self, None).call("GET", "/health").status == 200)

    def tenant(self, *args):
        return spawn("tenant", *args, "--json", env=self.environment)

    def logged(self, job):
        """The fields of each line that the log has for a job."""
        lines = [
            line for line in self.log.read_text().splitlines() if f"job={job['jobId']}" in line
        ]
        return [dict(word.split("=", 1) for word in shlex.split(line)[2:]) for line in lines]

    def new_client(self):
        name = f"tenant-{os.getpid()}-{next(_numbers)}"
        return Client(self, self.tenant("add", name).json["apiKey"], name)

    def new_repo(self, files, prefix="repo"):
        name = f"{prefix}{next(_numbers)}"
        repo = Repo(self.git_host.root / name)
        repo.url = f"{self.git_host.url}/{name}"
        repo.commit(files)
        return repo


class Client:
    def __init__(self, service, key, name=None):
        self.service, self.key, self.name = service, key, name

    def call(self, method, path, /, body=None, headers=None, **query):
        headers = ({"Authorization": f"Bearer {self.key}"} if self.key else {}) | (headers or {})
        with urllib3.PoolManager(retries=False, timeout=120) as http:
            return http.request(
                method, self.service.url + path, json=body, fields=query or None, headers=headers
            )

    def get(self, path, /, **query):
        response = self.call("GET", path, **query)
        assert response.status == 200, response.data
        return response.json()

    def pages(self, path, field, /, **query):
        page = self.get(path, **query)
        cursor = page.get("nextCursor")
        rest = self.pages(path, field, **query | {"cursor": cursor}) if cursor else []
        return [page[field], *rest]

    def submit(self, repo, route="/index", token=None, **body):
        response = self.call(
            "POST", route, {"url": repo.url, **body}, {"X-Git-Token": token} if token else None
        )
        assert response.status == 202, response.data
        return response.json()

    def wait(self, job, *states):
        def reached():
            response = self.call("GET", f"/jobs/{job['jobId']}")
            now = response.json()
            return (
                now
                if response.status == 200 and now["state"] in (states or ("succeeded", "failed"))
                else None
            )

        return wait_until(reached)

    def index(self, repo, *args, **options):
        job = self.wait(self.submit(repo, *args, **options))
        assert job["state"] == "succeeded", (job["error"], self.service.log.read_text()[-2000:])
        return job

    def names(self, job, route, **query):
        return [
            f"{r['file']}:{r['name']}"
            for r in self.get(f"/repos/{job['repoId']}/{route}", **query)["results"]
        ]

    def events(self, job, **query):
        response = self.call("GET", f"/repos/{job['repoId']}/diff/events", **query)
        assert response.headers["Content-Type"] == "application/x-ndjson"
        return [json.loads(line) for line in response.data.splitlines()]
