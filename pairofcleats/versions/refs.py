"""The grammar of refs. A value is checked here, before any path is built from it."""

import re
from typing import NamedTuple

from pairofcleats.cache.location import Project
from pairofcleats.errors import InvalidRequest

_BARE = ("latest", "worktree", "staged")
_VALUES = {
    "build": (r"[A-Za-z0-9][A-Za-z0-9._-]{0,199}", "a build id of letters, digits and . _ -"),
    "snap": (r"snap-[A-Za-z0-9._-]{1,200}", 'a snapshot id that starts with "snap-"'),
    "tag": (r"[A-Za-z0-9][A-Za-z0-9._/-]{0,63}", "a tag of up to 64 letters, digits and . _ / -"),
    "git": (r"[^-\0][^\0]*", "a revision, which cannot start with a dash"),
    "path": (r"[^\0]+", "a folder"),
}


class Ref(NamedTuple):
    kind: str
    value: str = ""

    @property
    def is_source(self) -> bool:
        return self.kind in ("git", "worktree", "staged")

    @property
    def in_git(self) -> bool:
        return self.kind in ("git", "staged")

    def __str__(self) -> str:
        return f"{self.kind}:{self.value}" if self.value else self.kind


def default_source(project: Project) -> Ref:
    """The work tree, unless the project is a URL and so has none."""
    return Ref("git", "HEAD") if project.url else Ref("worktree")


def parse_argument(text: str) -> Ref:
    """A ref, or else a git revision. `git:latest` names a branch whose name is taken."""
    prefix, colon, _ = text.strip().partition(":")
    is_ref = prefix.lower() in (_VALUES if colon else _BARE)
    return parse_ref(text if is_ref else f"git:{text}")


def parse_ref(text: str) -> Ref:
    prefix, colon, value = text.strip().partition(":")
    kind, value = prefix.strip().lower(), value.strip()
    if kind in _BARE and not colon:
        return Ref(kind)
    if kind not in _VALUES or not colon:
        raise InvalidRequest(
            f'"{text}" is not a ref. Use git:REV, worktree, staged, latest, '
            "build:ID, snap:ID, tag:NAME or path:DIR."
        )
    pattern, expected = _VALUES[kind]
    if not re.fullmatch(pattern, value):
        raise InvalidRequest(f'"{text}" is not a valid ref. After "{kind}:", give {expected}.')
    return Ref(kind, value)
