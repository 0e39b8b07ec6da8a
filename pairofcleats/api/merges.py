"""The check of a merge, staged or pushed, which answers only for what the merge itself does."""

import os
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress

from pairofcleats.check.gate import by_severity
from pairofcleats.findings import Finding
from pairofcleats.git.repository import Repository


def merge_parents(repository: Repository) -> list[str]:
    """The commits that are being merged into HEAD."""
    with suppress(OSError):
        path = repository.run("rev-parse", "--git-path", "MERGE_HEAD").removesuffix("\n")
        return (repository.folder / path).read_text("ascii").split()
    # While the pre-merge-commit hook runs, only the environment names them.
    names = (re.fullmatch(r"GITHEAD_([0-9a-f]{40,64})", name) for name in sorted(os.environ))
    return [name[1] for name in names if name and repository.find_commit(name[1])]


def merge_findings(
    repository: Repository,
    sides: tuple[str, str],
    others: Sequence[str],
    against_first: list[Finding],
    between: Callable[[str, str], list[Finding]],
) -> list[Finding]:
    """What the merge breaks against each parent, less what another parent had done by itself.

    `sides` are the refs of the first parent and of the merge.
    """
    first, merge = repository.commit(sides[0].removeprefix("git:")), sides[1]
    parents, found = [first, *others], dict[str, Finding]()
    for parent in parents:
        findings = against_first if parent == first else between(f"git:{parent}", merge)
        for other in (each for each in parents if each != parent):
            if findings and (base := repository.attempt("merge-base", parent, other)):
                theirs = [_origins(repository, base, other)]
                ours = [_origins(repository, parent, merge), _origins(repository, base, parent)]
                done = {k for f in between(f"git:{base}", f"git:{other}") for k in _keys(f, theirs)}
                findings = [each for each in findings if done.isdisjoint(_keys(each, ours))]
        found = {each.fingerprint: each for each in findings} | found
    return by_severity(found.values())


def _origins(repository: Repository, old: str, new: str) -> dict[str, str]:
    """The older path of each file that git would merge as renamed."""
    options = ("-r", "-z", "-M", "--diff-filter=R", "--name-status")
    if new == "staged":
        listed = repository.records("diff-index", "--cached", *options, old, "--")
    else:
        listed = repository.records("diff-tree", *options, old, new.removeprefix("git:"), "--")
    return dict(zip(listed[2::3], listed[1::3], strict=True))


def _keys(finding: Finding, renames: Sequence[Mapping[str, str]]) -> tuple[Hashable, Hashable]:
    """A parent may have renamed the file, and the counts of a whole index differ by parent."""
    path = finding.file
    for origins in renames:
        path = path and origins.get(path, path)
    return finding.fingerprint, (finding.rule, path, finding.symbol, path and finding.message)
