"""The commits of a range, newest first, and what each did to a file."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from pairofcleats.git.repository import Git, Repository, failure
from pairofcleats.git.trees import EXECUTABLE, REGULAR, Entry

_LOG = ("log", "-z", "--date-order", "--no-show-signature", "--encoding=UTF-8", "--no-patch")
_FORMAT = "--format=%H %P%n%aN%n%aI%n%s"
_RAW = ("diff-tree", "-r", "-z", "--no-renames", "--no-abbrev")
# Each look ahead is twice as long as the last, so a young symbol costs little and an old one few.
_FIRST_LOOK, _LONGEST_LOOK = 300, 10_000


class Commit(NamedTuple):
    id: str
    parents: list[str]
    author: str
    date: str
    subject: str


class Change(NamedTuple):
    """A side is None where it has no regular file."""

    before: Entry | None
    after: Entry | None


@contextmanager
def listing(
    git: Git, revisions: Sequence[str], *options: str, paths: Sequence[str] = ()
) -> Iterator[Iterator[Commit]]:
    """No commit comes before one of its children. git starts at once, and is read on demand."""

    def commits() -> Iterator[Commit]:
        assert process.stdout and process.stderr
        rest = b""
        while block := process.stdout.read(1 << 13):
            *records, rest = (rest + block).split(b"\0")
            for record in records:
                ids, author, date, subject = record.decode(errors="replace").split("\n", 3)
                id, *parents = ids.split()
                yield Commit(id, parents, author, date, subject)
        complaint = process.stderr.read()
        if process.wait():
            raise failure("log", complaint)

    words = ("-c", "log.follow=false", *_LOG, _FORMAT, *options, *revisions, "--", *paths)
    with _buffered(git).start(*words) as process:
        try:
            yield commits()
        finally:
            process.kill()


def changes(git: Git, parent: str, commit: str) -> list[Change]:
    records = git.records(*_RAW, parent, commit, "--")
    return list(map(_change, records[::2], records[1::2]))


def _change(record: str, path: str) -> Change:
    old_mode, mode, old_id, id, _ = record[1:].split(" ")
    sides = Entry(old_mode, old_id, path), Entry(mode, id, path)
    return Change(*(side if side.mode in (REGULAR, EXECUTABLE) else None for side in sides))


def _buffered(git: Git) -> Git:
    """Into a pipe, git would write each commit by itself."""
    copy = Git(git.folder)
    copy.environment = git.environment | {"GIT_FLUSH": "0"}
    return copy


class Walk:
    """Iterates commits, and knows what the current one did to any path that it is asked about."""

    def __init__(self, repository: Repository, commits: Iterator[Commit]) -> None:
        self._git = _buffered(repository)
        self._source = commits
        self._commits: list[Commit] = []
        self._at = 0
        self._look = _FIRST_LOOK
        # By path: up to which commit it was looked for, and its changes by commit and parent.
        self._known: dict[str, tuple[int, dict[tuple[str, str], Change]]] = {}

    def __iter__(self) -> Iterator[Commit]:
        while self._ahead(1):
            yield self._commits[self._at]
            self._at += 1

    def change(self, parent: str, path: str) -> Change | None:
        """None if the current commit has the file as that parent does."""
        end, found = self._known.get(path, (0, {}))
        if self._at >= end:
            commits = self._ahead(self._look)
            self._look = min(2 * self._look, _LONGEST_LOOK)
            found = self._changes(commits, path)
            self._known[path] = self._at + len(commits), found
        return found.get((self._commits[self._at].id, parent))

    def _ahead(self, count: int) -> list[Commit]:
        self._commits += islice(self._source, max(0, self._at + count - len(self._commits)))
        return self._commits[self._at : self._at + count]

    def _changes(self, commits: list[Commit], path: str) -> dict[tuple[str, str], Change]:
        edges = [(commit.id, parent) for commit in commits for parent in commit.parents]
        feed = "".join(f"{id} {parent}\n" for id, parent in edges).encode()
        output = self._git.run(*_RAW, "--stdin", "--always", "--", f":(literal){path}", feed=feed)
        records, found, at = iter(output.split("\0")[:-1]), {}, -1
        for record in records:
            if not record.startswith(":"):
                at += 1
            elif next(records) == path:  # Not a file in a folder of that name.
                found[edges[at]] = _change(record, path)
        return found
