"""Findings for a terminal."""

from collections.abc import Iterator

from pairofcleats.findings import CheckResult
from pairofcleats.report import wording
from pairofcleats.report.terminal import paint, printable

_COLOURS = {"error": "red", "warning": "yellow", "info": "cyan"}


def findings_text(result: CheckResult) -> Iterator[str]:
    for finding in result.findings:
        where = paint(f"{wording.place(finding)}: ", "bold") if finding.file else ""
        level, rule = (
            paint(f"{finding.level}:", _COLOURS[finding.level]),
            paint(f"[{finding.rule}]", "dim"),
        )
        yield f"{where}{level} {printable(finding.message)} {rule}"
        yield from (f"    {paint(line, 'dim')}" for line in wording.impact_lines(finding.impact))
    yield paint(wording.verdict(result), "green" if result.ok else "red")
