"""Finds a repository, its settings and its cache, as the Node tool does."""

import hashlib
import os
import re
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct

from pairofcleats.cache.settings_files import load_settings
from pairofcleats.config import Settings
from pairofcleats.errors import InvalidRequest, without_secrets

StrPath = str | os.PathLike[str]

_ROOTS = (
    ("PAIROFCLEATS_CACHE_ROOT", ""),
    ("PAIROFCLEATS_HOME", ""),
    ("LOCALAPPDATA", "PairOfCleats"),
    ("XDG_CACHE_HOME", "pairofcleats"),
)


class Project(Struct, frozen=True):
    """With a `url`, `repo` is the clone that the cache keeps of it.

    `git_variables` lead git to a repository that is kept apart from its files.
    """

    repo: Path
    cache: Path
    settings: Settings
    url: str | None = None
    git_variables: dict[str, str] | None = None


class Location(NamedTuple):
    """The top of a repository, with the variables that git needs to find it from there."""

    top: Path
    git_variables: dict[str, str] | None = None


def open_project(
    repo: StrPath | None, cache_dir: StrPath | None, *, whole_repo: bool = False
) -> Project:
    """With `whole_repo`, a folder inside a git repository stands for all of it."""
    if cache_dir is not None and os.path.isfile(cache_dir):
        raise InvalidRequest(f"--cache-dir {os.fspath(cache_dir)} is a file. Name a folder.")
    if repo is not None and not os.path.isdir(repo):
        return _remote_project(os.fspath(repo), cache_dir)
    root, variables = locate(repo)
    if repo is not None and not whole_repo and root != Path(os.path.realpath(repo)):
        root, variables = Path(os.path.realpath(repo)), None
    settings = load_settings(root)
    if cache_dir is None:
        home = root / settings.cache.root if settings.cache.root else user_cache()
        cache_dir = home / "repos" / repo_id(root.name, os.fsencode(root))
    return Project(root, Path(cache_dir).absolute(), settings, git_variables=variables)


def _remote_project(url: str, cache_dir: StrPath | None) -> Project:
    if not re.fullmatch(r"((https?|ssh|git|file)://|\w[\w.-]*@\w[\w.-]*:)[^\0-\x1f]+", url):
        raise InvalidRequest(
            f"--repo {without_secrets(url)} is not a folder or a git URL. Check it."
        )
    if cache_dir is None:
        address = without_secrets(url).rstrip("/").removesuffix(".git")
        name = repo_id(re.split("[/:]", address)[-1], os.fsencode(address))
        cache_dir = user_cache() / "repos" / name
    cache = Path(cache_dir).absolute()
    return Project(cache / "clone.git", cache, Settings(), url)


def repo_id(name: str, location: bytes) -> str:
    slug = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:24] or "repo"
    return f"{slug}-{hashlib.sha1(location, usedforsecurity=False).hexdigest()[:12]}"


def locate(repo: StrPath | None) -> Location:
    """The repository that holds `repo` or the current folder, or else that folder itself.

    `GIT_DIR` and `GIT_WORK_TREE` count as they do for git, but not against the repository of a
    folder that `repo` names or that a hook went to: a hook inherits them without meaning them.
    """
    start = Path(os.path.realpath(repo or "."))
    found = _enclosing(start)
    git_dir, work_tree = os.environ.get("GIT_DIR"), os.environ.get("GIT_WORK_TREE")
    if not (git_dir or work_tree):
        return Location(found or start)
    under_git = "GIT_EXEC_PATH" in os.environ or "GIT_INDEX_FILE" in os.environ
    if found and (repo is not None or (under_git and (found / ".git").exists())):
        return Location(found)
    from pairofcleats.git.environment import named_repository

    try:
        named = named_repository()
    except InvalidRequest:
        if repo is None and not (under_git and found):
            raise
        return Location(found or start)
    if repo is not None and not start.is_relative_to(named.top) and start != named.git_dir:
        return Location(start)
    # With GIT_DIR alone, git would take a subfolder for the top, and see every file as moved.
    if found and not work_tree and named.top == start and named.git_dir == found / ".git":
        return Location(found)
    return Location(named.top, named.variables)


def _enclosing(start: Path) -> Path | None:
    for folder in (start, *start.parents):
        is_bare = (folder / "HEAD").is_file() and (folder / "objects").is_dir()
        if (folder / ".git").exists() or (is_bare and folder.name != ".git"):
            return folder
    return None


def user_cache() -> Path:
    named = (Path(os.environ[name], tail) for name, tail in _ROOTS if os.environ.get(name))
    root = next(named, None) or Path.home() / ".cache" / "pairofcleats"
    return root if root.name == "cache" else root / "cache"
