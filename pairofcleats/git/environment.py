"""The repository that `GIT_DIR` and `GIT_WORK_TREE` name."""

import os
from pathlib import Path
from typing import NamedTuple

from pairofcleats.errors import InvalidRequest
from pairofcleats.git.repository import Git, GitFailed


class Named(NamedTuple):
    """`top` is its work tree, or the repository itself if it has none."""

    top: Path
    git_dir: Path
    has_work_tree: bool

    @property
    def variables(self) -> dict[str, str]:
        """Those that name it from any folder."""
        work_tree = {"GIT_WORK_TREE": str(self.top)} if self.has_work_tree else {}
        return {"GIT_DIR": str(self.git_dir), **work_tree}


def named_repository() -> Named:
    """git itself is asked, because `core.worktree` and `core.bare` have a say."""
    given = {name: os.environ[name] for name in ("GIT_DIR", "GIT_WORK_TREE") if os.getenv(name)}
    git, said = Git(Path.cwd(), given), " and ".join(f"{k}={v}" for k, v in given.items())
    try:
        git_dir = Path(git.run("rev-parse", "--absolute-git-dir").removesuffix("\n"))
    except GitFailed as error:
        if "not a git repository" not in str(error):
            raise
        raise InvalidRequest(
            f"There is no git repository with {said}. Correct that, or unset it."
        ) from None
    top = git.attempt("rev-parse", "--show-toplevel")
    if top and not os.path.isdir(top):
        raise InvalidRequest(f"With {said}, the work tree {top} is not a folder. Correct that.")
    return Named(Path(os.path.realpath(top or git_dir)), git_dir, bool(top))
