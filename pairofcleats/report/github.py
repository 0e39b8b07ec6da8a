"""GitHub Actions' workflow commands, which become annotations."""

from collections.abc import Iterator

from pairofcleats.findings import CheckResult
from pairofcleats.report import wording
from pairofcleats.report.terminal import printable

_COMMANDS = {"error": "error", "warning": "warning", "info": "notice"}


def findings_github(result: CheckResult) -> Iterator[str]:
    for finding in result.findings:
        properties = {"file": finding.file, "line": finding.line, "title": finding.rule}
        listed = ",".join(f"{key}={_property(str(v))}" for key, v in properties.items() if v)
        lines = [finding.message, *wording.impact_lines(finding.impact)]
        yield f"::{_COMMANDS[finding.level]} {listed}::{'%0A'.join(map(_data, lines))}"
    yield wording.verdict(result)


def _data(text: str) -> str:
    return printable(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
