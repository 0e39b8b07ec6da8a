"""SARIF 2.1.0, for code scanning."""

from collections.abc import Mapping
from urllib.parse import quote

from pairofcleats import __version__
from pairofcleats.findings import CheckResult, Finding
from pairofcleats.jsontext import Json
from pairofcleats.report.terminal import printable

_LEVELS = {"error": "error", "warning": "warning", "info": "note"}
_MAX_RELATED = 20


def findings_sarif(result: CheckResult, descriptions: Mapping[str, str]) -> Json:
    rules = [{"id": id, "shortDescription": {"text": text}} for id, text in descriptions.items()]
    driver = {"name": "pairofcleats", "version": __version__, "rules": rules}
    return {
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "results": list(map(_result, result.findings))}],
    }


def _result(finding: Finding) -> Json:
    uses = (*finding.impact.callers, *finding.impact.importers)[:_MAX_RELATED]
    return {
        "ruleId": finding.rule,
        "level": _LEVELS[finding.level],
        # In a message, square brackets would start a link.
        "message": {"text": printable(finding.message).replace("[", "\\[").replace("]", "\\]")},
        # GitHub drops a result that has no location.
        "locations": [_location(finding.file or ".", finding.line)],
        "relatedLocations": [{"id": n, **_location(u.file, u.line)} for n, u in enumerate(uses)],
        "partialFingerprints": {"pairofcleats/v1": finding.fingerprint},
    }


def _location(file: str, line: int | None) -> Json:
    region = {"startLine": line or 1}
    return {"physicalLocation": {"artifactLocation": {"uri": quote(file)}, "region": region}}
