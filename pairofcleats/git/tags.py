"""A repository's tags, oldest version first."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

import semver
from packaging.version import InvalidVersion, Version

from pairofcleats.errors import NotFound
from pairofcleats.git.repository import Repository, spelled_out

_FIELDS = (
    "refname:strip=2",
    "objecttype",
    "objectname",
    "*objecttype",
    "*objectname",
    "creatordate:unix",
)


class Tag(NamedTuple):
    name: str
    commit: str
    date: int


def ordered_tags(repository: Repository) -> list[Tag]:
    """Tags of commits: those that are versions in version order, then the others by date."""
    form = "--format=" + "%00".join(f"%({field})" for field in _FIELDS)
    tags = []
    for line in repository.run("for-each-ref", form, "refs/tags").split("\n")[:-1]:
        name, kind, id, inner_kind, inner_id, date = line.split("\0")
        commit = id if kind == "commit" else inner_id if inner_kind == "commit" else None
        if commit := commit or repository.find_commit(f"refs/tags/{name}"):
            tags.append(Tag(spelled_out(name), commit, int(date or 0)))
    tags.sort(key=lambda tag: (tag.date, tag.name))
    versions = {tag: key for tag in tags if (key := _version_key(tag.name))}
    return sorted(versions, key=versions.__getitem__) + [tag for tag in tags if tag not in versions]


def matching(tags: list[Tag], patterns: Sequence[str]) -> list[Tag]:
    found = [tag for tag in tags if any(fnmatchcase(tag.name, pattern) for pattern in patterns)]
    if not found:
        raise NotFound(f"No tag matches {' or '.join(patterns)}. `git tag` lists the tags.")
    return found


def _version_key(name: str) -> tuple[str, Version, semver.Version] | None:
    """A prefix, as in `server/v1.2.0`, names a series of its own."""
    match = re.fullmatch(r"(|.*?[-/@_])v?(\d+(?:\.\d.*)?)", name, re.IGNORECASE)
    if not match:
        return None
    series, text = match.groups()
    try:
        # PEP 440 reads `1.0.0-1` as later than 1.0.0, and cannot read `1.0.0-next.2` at all.
        if semver.Version.is_valid(text) and (exact := semver.Version.parse(text)).prerelease:
            return series, Version(f"{exact.finalize_version()}.dev0"), exact
        return series, Version(text), semver.Version(0)
    except InvalidVersion:
        return None
