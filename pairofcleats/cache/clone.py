"""The git repositories that a cache holds: a partial clone of a URL, or a stand-in for a folder."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import filelock

from pairofcleats.cache.durable import staging, write_errors
from pairofcleats.source.git import Git, Repository
from pairofcleats.source.remote import fetch_refs, settings_environment


def updated_clone(folder: Path, url: str, settings: Mapping[str, str] | None = None) -> Repository:
    _initialise(folder)
    remote = {"remote.origin.url": url, "remote.origin.promisor": "true", **(settings or {})}
    repository = Repository(folder, {"GIT_DIR": str(folder), **settings_environment(remote)})
    with write_errors(folder), filelock.FileLock(folder / "fetch.guard"):
        # Ref locks that a killed fetch left would stop every later one.
        for leftover in (*folder.glob("*.lock"), *folder.glob("refs/**/*.lock")):
            leftover.unlink(missing_ok=True)
        fetch_refs(repository)
    return repository


def plain_folder(folder: Path, cache: Path) -> Repository:
    """Lets git list a folder by its ignore rules, with an empty repository that lies elsewhere."""
    _initialise(cache / "folder.git")
    return Repository(folder, {"GIT_DIR": str(cache / "folder.git"), "GIT_WORK_TREE": str(folder)})


def _initialise(folder: Path) -> None:
    if not folder.exists():
        with staging(folder.parent) as scratch:
            Git(scratch).run("init", "--quiet", "--bare", "--template=", folder.name)
            (scratch / folder.name / "HEAD").write_bytes(b"ref: refs/origin/HEAD\n")
            with suppress(OSError):  # Another process was first.
                (scratch / folder.name).rename(folder)
