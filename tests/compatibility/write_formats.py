"""Archives every stored format as this release writes it, for `test_formats.py`.

Run `python -m tests.compatibility.write_formats` once for each release.
"""

import os
import shutil
import sqlite3
import subprocess
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path

from pairofcleats import __version__
from tests.support import FIXTURES
from tests.support.cli import spawn
from tests.support.repos import Repo
from tests.support.service import Client, Service, clean_environment
from tests.support.web import GitHost


def write_cache(home, repo):
    def run(*args):
        return spawn(*args, "--cache-dir", home / "cache", cwd=repo, env=clean_environment()).text

    run("index", "build", "--tags", "v*")
    run("index", "build")
    run("index", "snapshot", "create", "--id", "snap-frozen", "--label", "kept")
    run("index", "snapshot", "freeze", "snap-frozen")
    run("index", "diff", "--from", "tag:v1", "--to", "latest")
    run("diff", "v1", "v2")
    run("check", "v1", "v2", "--baseline", home / "baseline.json", "--update-baseline")
    run("sync", "--tags", "v*")


def write_service(scratch, home, repo):
    with GitHost(repo.parent) as host:
        service = Service(scratch / "service", clean_environment(), host).start()
        try:
            client = Client(service, service.tenant("add", "acme").json["apiKey"])
            shop = Repo(repo)
            shop.url = f"{host.url}/{repo.name}"
            for tag in ("v1", "v2"):
                shop.git("reset", "--quiet", "--hard", tag)
                client.index(shop)
        finally:
            service.stop()
    shutil.copytree(service.home / "data", home / "data", ignore=shutil.ignore_patterns("*.git"))
    with closing(sqlite3.connect(home / "data/catalog.sqlite", isolation_level=None)) as catalog:
        places = str(service.home.resolve()), "/srv"
        catalog.execute("UPDATE stores SET address = replace(address, ?, ?)", places)
        catalog.execute("VACUUM")


def anonymous(member):
    member.uid = member.gid = member.mtime = 0
    member.uname = member.gname = ""
    return None if {"locks", "parses-v1.sqlite"} & set(Path(member.name).parts) else member


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        home, repo = Path(folder, "home"), Path(folder, "shop")
        subprocess.run([FIXTURES / "shop-repo", repo], check=True)
        write_cache(home, repo)
        write_service(Path(folder), home, repo)
        with tarfile.open(FIXTURES / "formats" / f"{__version__}.tar.xz", "x:xz") as archive:
            for name in sorted(os.listdir(home)):
                archive.add(home / name, name, filter=anonymous)
