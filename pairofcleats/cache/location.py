"""Finds a repository, its settings and its cache, as the Node tool does."""

import hashlib
import os
import re
from pathlib import Path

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
    """With a `url`, `repo` is the clone that the cache keeps of it."""

    repo: Path
    cache: Path
    settings: Settings
    url: str | None = None


def open_project(
    repo: StrPath | None, cache_dir: StrPath | None, *, whole_repo: bool = False
) -> Project:
    """With `whole_repo`, a folder inside a git repository stands for all of it."""
    if cache_dir is not None and os.path.isfile(cache_dir):
        raise InvalidRequest(f"--cache-dir {os.fspath(cache_dir)} is a file. Name a folder.")
    if repo is not None and not os.path.isdir(repo):
        return _remote_project(os.fspath(repo), cache_dir)
    root = Path(os.path.realpath(repo or "."))
    if repo is None or whole_repo:
        root = enclosing_repo(root)
    settings = load_settings(root)
    if cache_dir is None:
        home = root / settings.cache.root if settings.cache.root else user_cache()
        cache_dir = home / "repos" / repo_id(root.name, os.fsencode(root))
    return Project(root, Path(cache_dir).absolute(), settings)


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


def enclosing_repo(start: Path) -> Path:
    for folder in (start, *start.parents):
        is_bare = (folder / "HEAD").is_file() and (folder / "objects").is_dir()
        if (folder / ".git").exists() or (is_bare and folder.name != ".git"):
            return folder
    return start


def user_cache() -> Path:
    named = (Path(os.environ[name], tail) for name, tail in _ROOTS if os.environ.get(name))
    root = next(named, None) or Path.home() / ".cache" / "pairofcleats"
    return root if root.name == "cache" else root / "cache"
