"""Gathers what a report of a diff shows."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from msgspec import structs

from pairofcleats.api.comparison import Comparison
from pairofcleats.api.result import Diff, hints_of
from pairofcleats.compare.options import V1
from pairofcleats.events import Event
from pairofcleats.findings import Finding
from pairofcleats.report.arrange import Folding, Publicity, arrange
from pairofcleats.report.review import Review
from pairofcleats.report.terminal import short_ref

if TYPE_CHECKING:
    from pairofcleats.check.evidence import Evidence

_FOLDED = Folding()


def review_of(
    comparison: Comparison,
    *,
    evidence: "Evidence | None" = None,
    findings: Sequence[Finding] | None = None,
    folding: Folding = _FOLDED,
    events: Iterable[Event] | None = None,
    paths: Sequence[str] = (),
) -> Review:
    """In the order that the rules of `check` give. Those are run, unless `findings` are theirs.

    The comparison must have been opened for the graph. `paths` choose among the findings.
    `evidence` is what the rules looked at, if they have run.
    """
    from pairofcleats.api.judgement import judgement

    judged = judgement(comparison, evidence, findings, paths)
    return plain_review(comparison.diff, comparison.names, folding, events, *judged or ())


def plain_review(
    diff: Diff,
    names: tuple[str, str] | None,
    folding: Folding,
    events: Iterable[Event] | None = None,
    publicity: Publicity | None = None,
    findings: Sequence[Finding] = (),
) -> Review:
    """It reads nothing but the diff. `events` are those to show, if not all."""
    summary = diff.summary
    folding = structs.replace(folding, shifted=summary.kind == V1 and folding.cosmetic)
    events = diff.events() if events is None else events
    sections = arrange(events, hints_of(diff), folding, publicity, findings)
    names = names or (short_ref(summary.from_side.ref), short_ref(summary.to_side.ref))
    return Review(summary, names, sections, is_checked=publicity is not None)
