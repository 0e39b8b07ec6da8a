"""Two files or folders as the sides of a diff, also as `git difftool` hands them over."""

import os
from pathlib import Path
from typing import NamedTuple

from pairofcleats.cache.clone import empty_repository, plain_folder
from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.git.disk import DiskTree, files_under
from pairofcleats.languages.catalog import TEXT, UNKNOWN, language_of
from pairofcleats.versions.ranges import NO_FILE


class PlainSides(NamedTuple):
    before: DiskTree
    after: DiskTree
    names: tuple[str, str]


def plain_sides(old: str, new: str, cache: Path) -> PlainSides:
    """As in git, a file is compared with the file of its name in a folder."""
    if os.path.isdir(old) and os.path.isfile(new):
        old = os.path.join(old, os.path.basename(new))
    elif os.path.isfile(old) and os.path.isdir(new):
        new = os.path.join(new, os.path.basename(old))
    for place in (old, new):
        if place not in NO_FILE and not os.path.exists(place):
            raise NotFound(f'There is no file or folder "{place}". Check the spelling.')
    if os.path.isdir(old) or os.path.isdir(new):
        return _folders(old, new, cache)
    return _files(old, new, cache)


def _folders(old: str, new: str, cache: Path) -> PlainSides:
    # `git difftool --dir-diff` puts links to the work tree in place of files, and writes the
    # repository's own links as files.
    from_git = [
        (path.parent.name.partition(".")[0], path.name) for path in map(Path, (old, new))
    ] == [("git-difftool", "left"), ("git-difftool", "right")]

    def tree(folder: str) -> DiskTree:
        if folder in NO_FILE:
            return DiskTree(empty_repository(cache), {}, follow_links=False)
        if not os.path.isdir(folder):
            raise InvalidRequest(f'"{folder}" cannot be compared with a folder. Name two files.')
        git = plain_folder(Path(os.path.realpath(folder)), cache)
        return DiskTree(git, files_under(folder), follow_links=from_git)

    return PlainSides(tree(old), tree(new), ("left", "right") if from_git else (old, new))


def _files(old: str, new: str, cache: Path) -> PlainSides:
    """Both go by one path, so that they are two versions of one file whatever their names."""
    present = [place for place in (new, old) if place not in NO_FILE]
    telling = [place for place in present if language_of(place) not in (TEXT, UNKNOWN)]
    path, names = _short(next(iter(telling + present), new)), (old, new)
    # git's copies lie in temporary folders, and have lost their modes.
    from_git = "GIT_DIFF_PATH_TOTAL" in os.environ
    if from_git:
        in_repository = os.environ.get("BASE", "")
        if os.path.basename(in_repository) == os.path.basename(path):
            path = _short(in_repository)
        names = old if old in NO_FILE else f"a/{path}", new if new in NO_FILE else f"b/{path}"
    git = empty_repository(cache)
    before, after = (
        DiskTree(
            git, {} if each in NO_FILE else {path: each}, follow_links=True, with_modes=not from_git
        )
        for each in (old, new)
    )
    return PlainSides(before, after, names)


def _short(place: str) -> str:
    """The path from the current folder, or only the name if the file lies elsewhere."""
    whole, here = Path(os.path.abspath(place)), Path.cwd()
    return whole.relative_to(here).as_posix() if whole.is_relative_to(here) else whole.name
