"""The git repositories that a cache holds: a partial clone of a URL, or a stand-in for a folder."""

from contextlib import suppress
from pathlib import Path

import filelock

from pairofcleats.cache.durable import staging, write_errors
from pairofcleats.git.remote import fetch_refs, settings_environment
from pairofcleats.git.repository import Git, Repository


def updated_clone(folder: Path, url: str) -> Repository:
    initialise(folder)
    remote = {"remote.origin.url": url, "remote.origin.promisor": "true"}
    repository = Repository(folder, {"GIT_DIR": str(folder), **settings_environment(remote)})
    with write_errors(folder), filelock.FileLock(folder / "fetch.guard"):
        drop_ref_locks(folder)
        fetch_refs(repository)
    return repository


def drop_ref_locks(folder: Path) -> None:
    """Those that a killed fetch left would stop every later one."""
    for leftover in (*folder.glob("*.lock"), *folder.glob("refs/**/*.lock")):
        leftover.unlink(missing_ok=True)


def plain_folder(folder: Path, cache: Path) -> Repository:
    """Lets git list a folder by its ignore rules, with an empty repository that lies elsewhere."""
    initialise(cache / "folder.git")
    return Repository(folder, {"GIT_DIR": str(cache / "folder.git"), "GIT_WORK_TREE": str(folder)})


def empty_repository(cache: Path) -> Repository:
    """Stands in where git is needed and there is no repository."""
    initialise(cache / "folder.git")
    return Repository(cache / "folder.git", {"GIT_DIR": str(cache / "folder.git")})


def initialise(folder: Path) -> None:
    """An empty bare repository, unless there is one."""
    if not folder.exists():
        with staging(folder.parent) as scratch:
            Git(scratch).run("init", "--quiet", "--bare", "--template=", folder.name)
            (scratch / folder.name / "HEAD").write_bytes(b"ref: refs/origin/HEAD\n")
            with suppress(OSError):  # Another process was first.
                (scratch / folder.name).rename(folder)
