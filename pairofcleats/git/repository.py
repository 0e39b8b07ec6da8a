"""Runs git, which reads every repository format and is faster at it than its libraries."""

import hashlib
import os
import re
import subprocess
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import IO

from pairofcleats.errors import InvalidRequest, NotFound, PairOfCleatsError, without_secrets

# A hook sets these for its own repository and folder, which need not be the ones asked about.
# Where they are meant, they come back as a `Git`'s environment.
_LOCATING = {
    "GIT_COMMON_DIR",
    "GIT_DIR",
    "GIT_GLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_LITERAL_PATHSPECS",
    "GIT_NAMESPACE",
    "GIT_NOGLOB_PATHSPECS",
    "GIT_PREFIX",
    "GIT_WORK_TREE",
}
# These are kept if they point into this repository: `git commit -a` stages into a temporary index,
# and a pre-receive hook finds the pushed objects in a quarantine folder.
_PRIVATE = ("GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_ALTERNATE_OBJECT_DIRECTORIES")


# Older ones ignore GIT_CONFIG_COUNT, through which settings and secrets reach git.
LEAST_VERSION = (2, 31)


class GitFailed(PairOfCleatsError):
    pass


class NotARepository(InvalidRequest):
    pass


class UnknownRevision(NotFound):
    """Nothing in the repository is like it."""


class Git:
    def __init__(self, folder: Path, environment: Mapping[str, str] | None = None) -> None:
        self.folder = folder
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if name not in _LOCATING and name not in _PRIVATE
        }
        self.environment |= {
            "GIT_OPTIONAL_LOCKS": "0",
            "GIT_NO_REPLACE_OBJECTS": "1",
            "LC_ALL": "C",
        }
        self.environment |= environment or {}

    def start(
        self, *args: str, stdin: IO[bytes] | None = None, stdout: IO[bytes] | None = None
    ) -> "subprocess.Popen[bytes]":
        try:
            return subprocess.Popen(
                ["git", "-c", "core.fsmonitor=false", *args],
                cwd=self.folder,
                env=self.environment,
                stdin=stdin or subprocess.PIPE,
                stdout=stdout or subprocess.PIPE,
                stderr=subprocess.PIPE,
            )
        except OSError as error:
            raise PairOfCleatsError(
                f"Cannot run git: {error.strerror}. Install it, and put it on the PATH."
            ) from None

    def run(self, *args: str, feed: bytes = b"") -> str:
        """The output, with bytes that are not UTF-8 kept as surrogate escapes."""
        with self.running(*args, feed=feed) as output:
            return output()

    @contextmanager
    def running(self, *args: str, feed: bytes = b"") -> Iterator[Callable[[], str]]:
        """Starts a command, and gives a function that waits for what `run` returns."""

        def output() -> str:
            text, complaint = process.communicate(feed)
            if process.returncode:
                raise failure(
                    next((a for a in args if a[0] != "-" and "=" not in a), args[0]), complaint
                )
            return text.decode(errors="surrogateescape")

        with self.start(*args) as process:
            yield output

    def records(self, *args: str) -> list[str]:
        """The output of a command that was given `-z`."""
        return self.run(*args).split("\0")[:-1]

    def attempt(self, *args: str) -> str | None:
        """One line of output, or None if git refuses."""
        try:
            return self.run(*args).strip()
        except GitFailed:
            return None


def require_recent_git() -> None:
    said = Git(Path(os.sep)).run("--version")
    version = re.search(r"(\d+)\.(\d+)", said)
    if version is None or tuple(map(int, version.groups())) < LEAST_VERSION:
        least = ".".join(map(str, LEAST_VERSION))
        raise PairOfCleatsError(
            f"This needs git {least} or newer, and the PATH has {said.strip()}. Upgrade git."
        )


def spelled_out(name: str) -> str:
    """As valid Unicode, with other bytes written as in `caf\\xe9`."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def failure(command: str, complaint: bytes) -> GitFailed:
    lines = without_secrets(complaint.decode(errors="replace")).splitlines()
    return GitFailed(f"git {command} failed: {' '.join(' '.join(lines[-4:]).split())}")


class Repository(Git):
    """The repository that holds a folder. Commands run at its top."""

    def __init__(self, folder: Path, environment: Mapping[str, str] | None = None) -> None:
        super().__init__(folder, environment)
        questions = ("--is-inside-work-tree", "--is-shallow-repository", "--show-object-format")
        try:
            answers = self.run("rev-parse", *questions, "--show-cdup", "--git-common-dir")
        except GitFailed as error:
            if "not a git repository" not in str(error):
                raise
            raise NotARepository(
                f"{folder} is not in a git repository. Run this in one, or name one with --repo."
            ) from None
        inside, shallow, self.object_format, rest = answers.removesuffix("\n").split("\n", 3)
        if self.object_format.startswith("--"):  # An old git repeats what it does not know.
            require_recent_git()
        self.has_work_tree, self.is_shallow = inside == "true", shallow == "true"
        up, git_dir = rest.split("\n", 1) if self.has_work_tree else ("", rest)
        self.git_dir = Path(os.path.realpath(folder / git_dir))
        self.folder = Path(os.path.realpath(folder / up))
        for name in _PRIVATE:
            value = os.environ.get(name)
            if value and Path(os.path.realpath(self.folder / value)).is_relative_to(self.git_dir):
                self.environment[name] = value

    def find_commit(self, revision: str) -> str | None:
        if revision.startswith("-") or "\0" in revision or not revision:
            raise InvalidRequest(f'"{revision}" is not a revision. Name a branch, tag or commit.')
        verify = ("rev-parse", "--quiet", "--verify")
        # A suffix would become part of the pattern in `:/text`, so that form takes two steps.
        target = self.attempt(*verify, revision) if revision.startswith(":/") else revision
        found = target and self.attempt(*verify, f"{target}^{{commit}}")
        return found if found and found.isalnum() else None

    def commit(self, revision: str) -> str:
        if found := self.find_commit(revision):
            return found
        from pairofcleats.git.advice import for_missing_revision

        problem = f'There is no commit "{revision}" in {self.folder}.'
        if advice := for_missing_revision(self, revision):
            raise NotFound(f"{problem} {advice}")
        if self.attempt("remote"):
            advice = "Check the name, or fetch it with `git fetch --tags`."
        else:
            advice = "Check the name. `git branch` and `git tag` list them."
        raise UnknownRevision(f"{problem} {self.or_deepen(advice)}")

    def revision_names(self) -> list[str]:
        """The branches, the tags and the remotes' branches."""
        kinds = ("refs/heads", "refs/tags", "refs/remotes")
        names = self.run("for-each-ref", "--format=%(refname:strip=2)", *kinds)
        return list(dict.fromkeys(names.split("\n")[:-1]))

    @property
    def empty_tree(self) -> str:
        """The id of the tree with no files, which git knows without storing it."""
        return hashlib.new(self.object_format, b"tree 0\0", usedforsecurity=False).hexdigest()

    @property
    def is_partial(self) -> bool:
        return any(self.git_dir.glob("objects/pack/*.promisor"))

    @cached_property
    def settings(self) -> dict[str, str]:
        """Those that decide how git sees a file on disk."""
        wanted = r"^(core\.(filemode|symlinks|attributesfile)|filter\..*\.(smudge|process))$"
        records = (self.attempt("config", "-z", "--get-regexp", wanted) or "").split("\0")
        pairs = (record.partition("\n") for record in records if record)
        return {key: value if has_value else "true" for key, has_value, value in pairs}

    @cached_property
    def has_own_attributes(self) -> bool:
        """Whether this clone, its user or its machine may add to the attributes of a commit.

        A machine may keep its file elsewhere, so a filter that is set up counts as well.
        """
        home = self.environment.get("HOME") or os.path.expanduser("~")
        config = self.environment.get("XDG_CONFIG_HOME") or f"{home}/.config"
        files = f"{self.git_dir}/info/attributes", f"{config}/git/attributes", "/etc/gitattributes"
        filters = {key.split(".")[1] for key in self.settings if key.startswith("filter.")}
        is_set_up = "core.attributesfile" in self.settings or bool(filters - {"lfs"})
        return is_set_up or any(map(os.path.exists, files))

    def is_on(self, key: str) -> bool:
        """For a switch that is on by default."""
        return self.settings.get(key, "true").lower() not in ("false", "no", "off", "0", "")

    def parents(self, commit: str) -> list[str]:
        """As the commit records them, also where a shallow clone lacks them."""
        header = self.run("cat-file", "commit", commit).partition("\n\n")[0]
        return re.findall(r"(?m)^parent (\w+)$", header)

    def is_ancestor(self, one: str, other: str) -> bool:
        return self.attempt("merge-base", "--is-ancestor", one, other) is not None

    def merge_base(self, one: str, other: str) -> str:
        if base := self.attempt("merge-base", self.commit(one), self.commit(other)):
            return base
        advice = f"Compare them directly, with {one}..{other}."
        raise NotFound(f'"{one}" and "{other}" have no common ancestor. {self.or_deepen(advice)}')

    def or_deepen(self, advice: str) -> str:
        if not self.is_shallow:
            return advice
        return (
            "This is a shallow clone: get the rest with `git fetch --unshallow --tags` "
            "(in GitHub Actions, check out with `fetch-depth: 0`)."
        )
