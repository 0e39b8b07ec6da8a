"""git's attributes, as the work tree, the staging area or a commit sets them."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from pathlib import Path

from pairofcleats.git.blobs import read_objects
from pairofcleats.git.repository import Git, Repository

FILE_NAME = ".gitattributes"


class Attributes:
    """Those of the work tree, or with `staged` those of the staging area."""

    def __init__(self, repository: Repository, *, staged: bool = False) -> None:
        self._repository = repository
        self._staged = staged
        self._known: dict[tuple[str, str], str] = {}

    def of(self, name: str, paths: Sequence[str]) -> dict[str, str]:
        """Its value, or `set`, for those of the paths that have the attribute."""
        return {p: value for p, value in self.specified(name, paths).items() if value != "unset"}

    def specified(self, name: str, paths: Sequence[str]) -> dict[str, str]:
        if new := [path for path in paths if (name, path) not in self._known]:
            feed = "\0".join(new).encode(errors="surrogateescape")
            values = self._ask(name, feed).split("\0")[2::3]
            self._known |= {(name, p): value for p, value in zip(new, values, strict=True)}
        found = {path: self._known[name, path] for path in paths}
        return {p: value for p, value in found.items() if value != "unspecified"}

    def _ask(self, name: str, feed: bytes) -> str:
        cached = ["--cached"] * (self._staged or not self._repository.has_work_tree)
        return self._repository.run("check-attr", *cached, "-z", "--stdin", name, feed=feed)


class CommittedAttributes(Attributes):
    """`files` gives the `ls-tree` records of a commit's attribute files.

    Before version 2.40, git reads a commit's attributes only from an index, so one is made aside.
    """

    def __init__(self, repository: Repository, files: Callable[[], Sequence[str]]) -> None:
        super().__init__(repository)
        self._files = cache(files)

    def specified(self, name: str, paths: Sequence[str]) -> dict[str, str]:
        """Asking takes a process or two, so it is done only if some file may have the word."""
        is_used = paths and (self._repository.has_own_attributes or name.encode() in self._text)
        return super().specified(name, paths) if is_used else {}

    @cached_property
    def _text(self) -> bytes:
        ids = [record.partition("\t")[0].rpartition(" ")[2] for record in self._files()]
        return b"\n".join(blob.data or b"" for blob in read_objects(self._repository, ids))

    @cached_property
    def _listing(self) -> bytes:
        return "".join(f"{each}\0" for each in self._files()).encode(errors="surrogateescape")

    def _ask(self, name: str, feed: bytes) -> str:
        from tempfile import TemporaryDirectory

        with TemporaryDirectory() as scratch:
            git = Git(self._repository.folder)
            index = {"GIT_INDEX_FILE": str(Path(scratch, "index"))}
            git.environment = self._repository.environment | index
            if self._listing:
                # A split index would write into the repository, and its hooks are not for this.
                aside = ("-c", "core.splitIndex=false", "-c", f"core.hooksPath={scratch}")
                git.run(*aside, "update-index", "-z", "--index-info", feed=self._listing)
            return git.run("check-attr", "--cached", "-z", "--stdin", name, feed=feed)
