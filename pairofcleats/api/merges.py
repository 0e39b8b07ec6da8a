"""The staged check during a merge, which answers only for what the merge itself does."""

import os
import re
from collections.abc import Callable, Hashable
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
    others: list[str],
    against_head: list[Finding],
    between: Callable[[str, str], list[Finding]],
) -> list[Finding]:
    """What the merge breaks against each parent, less what another parent had done by itself."""
    head = repository.commit("HEAD")
    parents, found = [head, *others], dict[str, Finding]()
    for parent in parents:
        findings = against_head if parent == head else between(f"git:{parent}", "staged")
        for other in (each for each in parents if each != parent):
            if findings and (base := repository.attempt("merge-base", parent, other)):
                done = {key for f in between(f"git:{base}", f"git:{other}") for key in _keys(f)}
                findings = [each for each in findings if done.isdisjoint(_keys(each))]
        found = {each.fingerprint: each for each in findings} | found
    return by_severity(found.values())


def _keys(finding: Finding) -> tuple[Hashable, Hashable]:
    """A parent may have renamed the file, and the counts of a whole index differ by parent."""
    return finding.fingerprint, (finding.rule, finding.symbol, finding.file and finding.message)
