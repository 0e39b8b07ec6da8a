"""Tells which arguments are revisions, which are paths, and which are two files to compare."""

import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from pairofcleats.cache.location import locate
from pairofcleats.cli import output
from pairofcleats.errors import InvalidRequest, NotFound
from pairofcleats.versions.ranges import NO_FILE, is_spelled_as_path, split_range
from pairofcleats.versions.refs import parse_argument

if TYPE_CHECKING:
    from pairofcleats.git.repository import Repository


class Sorted(NamedTuple):
    old: str | None
    new: str | None
    paths: list[str]
    no_index: bool = False


class Words:
    """git is asked only about a word that could be a path, so revisions alone cost nothing."""

    def __init__(self, repo: str | None) -> None:
        self._repo = repo
        self._start = repo or "."

    def sort(self, words: Sequence[str], after_dashes: Sequence[str] | None) -> Sorted:
        """As in git, revisions come first, and without `--` each path must exist or be a glob."""
        count = len(words)
        if after_dashes is None:
            count = next((at for at, word in enumerate(words) if self._is_path(word)), count)
            count = min(count, 2)
            for word in words[count:]:
                self._require_path(word, count)
        elif count > 2:
            raise InvalidRequest(f'"{words[2]}" is one revision too many. Put paths after `--`.')
        old, new, *_ = *words[:count], None, None
        return Sorted(old, new, [*words[count:], *(after_dashes or ())])

    def are_plain_files(self, pair: Sequence[str], *, may_guess: bool) -> bool:
        """Whether two words are files or folders to compare with each other.

        git says so if one is outside the repository. So they are here if git tracks neither, or,
        with `may_guess`, if they look like two versions of one thing and git would show nothing.
        """
        if len(pair) != 2 or self._repo is not None:
            return False
        found = [word in NO_FILE or os.path.lexists(word) for word in pair]
        if not any(found) or any(self._is_ref(word) for word in pair):
            return False
        if self._git is None:
            return True
        if any(self._is_revision(word) for word in pair):
            return False
        if any(there and self._is_outside(word) for word, there in zip(pair, found, strict=True)):
            return True
        if not all(found):
            return False
        literal = [f":(literal){os.path.abspath(word)}" for word in pair]
        if not self._git.attempt("ls-files", "--", *literal):
            return True
        if not (may_guess and _are_counterparts(*pair)):
            return False
        if self._git.attempt("status", "--porcelain", "--untracked-files=no", "--", *literal) != "":
            return False
        if any(os.path.isdir(word) for word in pair) and self._git.attempt(
            "ls-files", "--others", "--exclude-standard", "--", *literal
        ):
            return False
        output.warn(
            f'"{pair[0]}" and "{pair[1]}" have no uncommitted changes, so they are compared with '
            "each other. --no-index asks for that, and `--` before them for their changes."
        )
        return True

    def are_outside_git(self, pair: Sequence[str]) -> bool:
        """Where there is no repository, two paths are to be compared even after a `--`."""
        return len(pair) == 2 and self._repo is None and self._git is None

    @cached_property
    def _git(self) -> "Repository | None":
        from pairofcleats.git.repository import NotARepository, Repository

        try:
            return Repository(*locate(self._repo)) if os.path.isdir(self._start) else None
        except NotARepository:
            return None

    def _is_outside(self, word: str) -> bool:
        assert self._git
        top = os.path.join(self._git.folder, "")
        return word in NO_FILE or not os.path.join(os.path.realpath(word), "").startswith(top)

    def _exists(self, word: str) -> bool:
        return bool(word) and os.path.lexists(os.path.join(self._start, word))

    def _could_be_path(self, word: str) -> bool:
        return self._exists(word) or word.startswith(":") or not set("*?[").isdisjoint(word)

    def _is_path(self, word: str) -> bool:
        if not self._could_be_path(word):
            # `./FILE:NAME` is a symbol.
            if is_spelled_as_path(word) and ":" not in word:
                self._require_path(word, 0)
            return False
        if not (self._is_ref(word) or self._is_revision(word)):
            return True
        if self._exists(word):
            output.warn(
                f'"{word}" is both a revision and a path, and is taken for the revision. '
                f"Write `{word} --` for that, or `-- {word}` for the path."
            )
        return False

    def _require_path(self, word: str, revisions: int) -> None:
        # A URL has no files on disk to go by.
        if self._could_be_path(word) or not os.path.isdir(self._start):
            return
        if self._is_ref(word) or self._is_revision(word):
            if revisions == 2:
                raise InvalidRequest(f'"{word}" is one revision too many. Name two at most.')
            raise InvalidRequest(f'The revision "{word}" follows a path. Put revisions first.')
        raise NotFound(
            f'There is no file or folder "{word}" here. '
            "Check the spelling, or put the path of one that is gone after `--`."
        )

    def _is_ref(self, word: str) -> bool:
        """Whether it is a ref of ours, such as `latest` or `git:main`."""
        if not word or word.startswith(("-", ":")) or ".." in word.removeprefix("path:."):
            return False
        return parse_argument(word).value != word

    def _is_revision(self, word: str) -> bool:
        if self._git is None or is_spelled_as_path(word) or not word or word.startswith("-"):
            return False
        both = split_range(word)
        ends = (both.old, both.new) if both else (word,)
        return all(self._is_ref(end) or self._git.find_commit(end) for end in ends)


def _are_counterparts(one: str, other: str) -> bool:
    """Two files of one type, or two folders in which at least half of the paths are the same."""
    from pairofcleats.git.disk import files_under

    if os.path.isdir(one) and os.path.isdir(other):
        these, those = files_under(one).keys(), files_under(other).keys()
        return 2 * len(these & those) >= max(len(these), len(those), 1)
    endings = [os.path.basename(each).split(".")[1:] for each in (one, other)]
    return os.path.isfile(one) and os.path.isfile(other) and bool({*endings[0]} & {*endings[1]})
