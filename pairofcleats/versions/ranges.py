"""git's ways of naming the two sides of a diff: `A B`, `A..B`, `A...B`, `REV^!` and `REV^-`."""

import os
import re
from typing import TYPE_CHECKING, NamedTuple

from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.versions.refs import Ref, parse_argument

if TYPE_CHECKING:
    from pairofcleats.git.repository import Repository

# What stands for the side that lacks a file. git writes the first on every system.
NO_FILE = ("/dev/null", os.devnull)

_ONE_COMMIT = re.compile(r"(.+)\^(?:!|-([1-9][0-9]{0,5})?)")
# No name of a revision starts so.
_PATH = re.compile(r"\.\.?$|\.{0,2}[/\\]")


class Range(NamedTuple):
    """Two sides as they were typed.

    The older one may stand for its `merge_base` with the newer, or for its `parent` of that number.
    """

    old: str
    new: str
    merge_base: bool = False
    parent: int = 0

    @property
    def refs(self) -> tuple[Ref, Ref]:
        return parse_argument(self.old), parse_argument(self.new)

    @property
    def names(self) -> tuple[str, str]:
        old, new = ("work tree" if each == "worktree" else each for each in (self.old, self.new))
        if self.parent:
            return f"{old}^{self.parent if self.parent > 1 else ''}", new
        return f"merge base of {old}" if self.merge_base else old, new

    def older_in(self, repository: "Repository") -> tuple[Ref, str]:
        """The merge base or the parent, and its name. Before a root commit there are no files."""
        old, new = self.refs
        if self.merge_base:
            return Ref("git", repository.merge_base(old.value, new.value)), self.names[0]
        commit = repository.commit(old.value)
        parents = repository.parents(commit)
        if not parents and self.parent == 1:
            return Ref("git", repository.empty_tree), "empty tree"
        if self.parent > len(parents):
            raise NotFound(f'"{self.old}" has no parent {self.parent}: it has {len(parents)}.')
        return Ref("git", parents[self.parent - 1]), self.names[0]


def is_spelled_as_path(word: str) -> bool:
    return _PATH.match(word) is not None


def split_range(word: str) -> Range | None:
    """None unless the word names two sides."""
    if is_spelled_as_path(word) or word.strip().lower().startswith("path:"):
        return None
    if ".." in word:
        old, dots, new = word.partition("..." if "..." in word else "..")
        return Range(old or "HEAD", new or "HEAD", merge_base=dots == "...")
    if match := _ONE_COMMIT.fullmatch(word):
        return Range(match[1], match[1], parent=int(match[2] or 1))
    return None


def parse_range(old: str | None, new: str | None, *, staged: bool) -> Range:
    both = None if old is None else split_range(old)
    if both and new is not None:
        raise InvalidRequest(f'"{old}" already names two sides. Leave out "{new}".')
    if new is not None and split_range(new):
        raise InvalidRequest(f'"{new}" already names two sides. Leave out "{old}".')
    if staged and (both or new is not None):
        raise InvalidRequest("--staged is the newer side. Name one revision at most with it.")
    if both is None:
        default = "staged" if staged else "worktree"
        return Range("HEAD" if old is None else old, default if new is None else new)
    if any(ref.kind != "git" for ref in both.refs):
        if both.merge_base:
            raise InvalidRequest("A...B takes two git revisions. Use two dots for other refs.")
        if both.parent:
            raise InvalidRequest(f'"{both.new}" is not a commit, so it has no parent.')
    return both
