"""SARIF 2.1.0, with all that GitHub's code scanning requires."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import quote

from pairofcleats import __version__
from pairofcleats.findings import CheckResult, Finding
from pairofcleats.jsontext import Json
from pairofcleats.report.terminal import printable

_LEVELS = {"error": "error", "warning": "warning", "info": "note"}
_MAX_RELATED = 20
# Square brackets would start a link, and single braces a placeholder.
_ESCAPES = str.maketrans({"[": "\\[", "]": "\\]", "{": "{{", "}": "}}"})


class RuleText(NamedTuple):
    level: str
    short: str
    full: str
    help: str


def findings_sarif(result: CheckResult, rules: Mapping[str, RuleText]) -> Json:
    described = [
        {
            "id": id,
            "shortDescription": _message(rule.short),
            "fullDescription": _message(rule.full),
            "help": _message(rule.help),
            "defaultConfiguration": {"level": _LEVELS[rule.level]},
        }
        for id, rule in rules.items()
    ]
    driver = {"name": "pairofcleats", "version": __version__, "rules": described}
    return {
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{"tool": {"driver": driver}, "results": list(map(_result, result.findings))}],
    }


def _message(text: str) -> Json:
    return {"text": text.translate(_ESCAPES)}


def _result(finding: Finding) -> Json:
    uses = (*finding.impact.callers, *finding.impact.importers)[:_MAX_RELATED]
    return {
        "ruleId": finding.rule,
        "level": _LEVELS[finding.level],
        "message": _message(printable(finding.message)),
        # GitHub drops a result that has no location.
        "locations": [_location(finding.file or ".", finding.head_line or finding.line)],
        "relatedLocations": [{"id": n, **_location(u.file, u.line)} for n, u in enumerate(uses)],
        "partialFingerprints": {
            "pairofcleats/v1": finding.fingerprint,
            "primaryLocationLineHash": f"{finding.fingerprint}:1",
        },
    }


def _location(file: str, line: int | None) -> Json:
    region = {"startLine": line or 1, "startColumn": 1, "endLine": line or 1, "endColumn": 2}
    return {"physicalLocation": {"artifactLocation": {"uri": quote(file)}, "region": region}}
