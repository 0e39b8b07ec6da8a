"""What git knows of the order of some commits."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from pairofcleats.git.repository import Repository


class Ancestry:
    """Holds those of `commits` that git still has. Their order settles ties between equal dates."""

    def __init__(self, repository: Repository | None, commits: Sequence[str]) -> None:
        self.is_whole = repository is not None and not repository.is_shallow
        self._ranks: dict[str | None, int] = {}
        # Of each commit, a bit for the rank of every wanted commit that leads to it.
        self._reach: dict[str | None, int] = {}
        if not (repository and commits):
            return
        listing = repository.run(
            *("rev-list", "--date-order", "--reverse", "--parents", "--ignore-missing", "--stdin"),
            feed="".join(f"{commit}\n" for commit in reversed(commits)).encode(),
        )
        wanted = set(commits)
        for commit, *parents in map(str.split, listing.splitlines()):
            reach = 0
            for parent in parents:
                reach |= self._reach.get(parent, 0)
            if commit in wanted:
                reach |= 1 << self._ranks.setdefault(commit, len(self._ranks))
            self._reach[commit] = reach

    def __contains__(self, commit: str | None) -> bool:
        return commit in self._ranks

    def rank(self, commit: str | None) -> int:
        """Ancestors come first, and otherwise the older commit does."""
        return self._ranks[commit]

    def leads_to(self, one: str | None, other: str | None) -> bool:
        """Whether `one` is known to be `other` or an ancestor of it."""
        return one in self and bool(self._reach.get(other, 0) >> self._ranks[one] & 1)


def head_at(repository: Repository | None) -> Callable[[float], str | None]:
    """Gives a function from a Unix time to the commit checked out then, if the reflog has it."""

    @cache
    def newest_first() -> list[tuple[str, str]]:
        asked = ("log", "--walk-reflogs", "--date=unix", "--format=%H %gd", "HEAD", "--")
        log = repository.attempt(*asked) if repository else None
        return re.findall(r"(?m)^(\w+) HEAD@\{(\d+)\}$", log or "")

    return lambda time: next((commit for commit, at in newest_first() if int(at) <= time), None)
