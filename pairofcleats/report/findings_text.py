"""Findings for a terminal."""

from collections.abc import Iterator

from pairofcleats.findings import LEVELS, CheckResult
from pairofcleats.report import wording
from pairofcleats.report.terminal import paint, printable

_COLOURS = {"error": "red", "warning": "yellow", "info": "cyan"}


def findings_text(result: CheckResult) -> Iterator[str]:
    """The errors come last, where a terminal leaves them in sight."""
    for finding in sorted(result.findings, key=lambda each: -LEVELS.index(each.level)):
        where = paint(f"{wording.place(finding)}: ", "bold") if finding.file else ""
        level, rule = (
            paint(f"{finding.level}:", _COLOURS[finding.level]),
            paint(f"[{finding.rule}]", "dim"),
        )
        yield f"{where}{level} {printable(finding.message)} {rule}"
        yield from (f"    {paint(line, 'dim')}" for line in wording.impact_lines(finding.impact))
    yield from (printable(wording.bump_line(each)) for each in result.bumps)
    yield paint(wording.verdict(result), "green" if result.ok else "red")
