"""GitHub Actions' workflow commands, which become annotations."""

from collections import Counter
from collections.abc import Iterator

from pairofcleats.findings import CheckResult
from pairofcleats.report import wording
from pairofcleats.report.terminal import printable

_SHOWN = 10
_COMMANDS = {"error": "error", "warning": "warning", "info": "notice"}


def findings_github(result: CheckResult) -> Iterator[str]:
    for finding in result.findings:
        properties = {
            "file": finding.file,
            "line": finding.head_line or finding.line,
            "title": finding.rule,
        }
        listed = ",".join(f"{key}={_property(str(v))}" for key, v in properties.items() if v)
        lines = [finding.message, *wording.impact_lines(finding.impact)]
        yield f"::{_COMMANDS[finding.level]} {listed}::{'%0A'.join(map(_data, lines))}"
    counts = Counter(finding.level for finding in result.findings)
    if hidden := sum(max(0, count - _SHOWN) for count in counts.values()):
        yield (
            f"GitHub shows only {_SHOWN} annotations of a level, and so hides {hidden:,} of these. "
            "This log and the job's summary list them."
        )
    yield from (printable(f"Package {wording.bump_line(each)}") for each in result.bumps)
    yield wording.verdict(result)


def warning(message: str) -> str:
    return f"::warning title=pairofcleats::{_data(message)}"


def _data(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
