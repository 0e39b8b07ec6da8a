"""What the rules of `check` say of a diff that is being reported."""

from collections.abc import Callable, Sequence, Set
from functools import cache

from pairofcleats.api.comparison import Comparison
from pairofcleats.api.run import run_diff
from pairofcleats.check import gate
from pairofcleats.check.evidence import Evidence
from pairofcleats.compare.options import UNLIMITED
from pairofcleats.events import ChunkEvent, ChunkState, FileEvent
from pairofcleats.findings import Finding
from pairofcleats.graph.packages import Packages
from pairofcleats.graph.surface import membership
from pairofcleats.languages.codebase import Place
from pairofcleats.report.arrange import Publicity


def judgement(
    comparison: Comparison,
    evidence: Evidence | None,
    findings: Sequence[Finding] | None,
    paths: Sequence[str],
) -> tuple[Publicity, Sequence[Finding]] | None:
    """Which symbols are API, and the findings. None for indexes that the rules cannot read."""
    sides, modes = (comparison.before, comparison.after), comparison.diff.summary.modes
    if "code" not in modes or not all(side.is_own for side in sides):
        return None
    if evidence is None:
        # The diff that is shown may be cut, or be of some paths only.
        whole = run_diff(sides, modes, UNLIMITED)
        settings = comparison.resolver.project.settings.check
        evidence = Evidence(whole.summary, list(whole.events()), *sides, settings)
    if findings is None:
        findings = gate.find(evidence, paths, with_users=False)
    if not evidence.code_changed:
        return (lambda event: (False, False)), findings
    changed = {each.file for each in evidence.events if isinstance(each, FileEvent)}
    offering = changed.union(file.path for file in evidence.reach.offering())
    was_api, is_api = (_offered(each, offering) for each in evidence.packages)

    def publicity(event: ChunkEvent) -> tuple[bool, bool]:
        return was_api(event.before_file or event.file, event.before), is_api(
            event.file, event.after
        )

    return publicity, findings


def _offered(packages: Packages, offering: Set[str]) -> Callable[[str, ChunkState | None], bool]:
    is_member = cache(membership(packages, offering))

    def is_api(path: str, state: ChunkState | None) -> bool:
        if state is None or not is_member(place := Place(path, state.name or "")):
            return False
        # A name may be public while one of its overloads is not.
        exposed = [
            c.chunk_id for c in packages.names.chunks(place) if c.symbol and c.symbol.exposed
        ]
        return not exposed or state.chunk_id in exposed

    return is_api
