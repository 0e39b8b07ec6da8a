"""Runs the rules, and applies the settings and the baseline to what they hit."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from pairofcleats import jsontext
from pairofcleats.check.breaks import api_hits
from pairofcleats.check.cycles import new_cycles
from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.health import index_health
from pairofcleats.check.references import dangling_imports, dependency_changes, forbidden_imports
from pairofcleats.check.rules import RULES
from pairofcleats.config import CheckSettings
from pairofcleats.errors import InvalidRequest
from pairofcleats.findings import LEVELS, Finding, Impact
from pairofcleats.globs import path_matcher
from pairofcleats.graph.uses import Uses
from pairofcleats.pathspec import Pathspec

_FINDERS: tuple[Callable[[Evidence], Iterator[Hit]], ...] = (
    index_health,
    api_hits,
    dangling_imports,
    new_cycles,
    forbidden_imports,
    dependency_changes,
)


def levels(settings: CheckSettings) -> dict[str, str]:
    named = {*settings.rules, *(rule for each in settings.ignore for rule in each.rules)}
    if unknown := sorted(named - RULES.keys()):
        raise InvalidRequest(
            f'The settings name the unknown rule "{unknown[0]}". See `check --list-rules`.'
        )
    return {name: settings.rules.get(name, rule.level) for name, rule in RULES.items()}


def find(evidence: Evidence, paths: Sequence[str]) -> list[Finding]:
    in_paths = Pathspec(paths)
    hits = [
        hit for finder in _FINDERS for hit in finder(evidence) if not hit.file or in_paths(hit.file)
    ]
    subjects = [place for hit in hits for place in hit.subject]
    uses = Uses(evidence.before, evidence.after, subjects) if subjects else None
    return judge(hits, evidence.settings, uses)


def judge(hits: Iterable[Hit], settings: CheckSettings, uses: Uses | None = None) -> list[Finding]:

    level_of = levels(settings)
    ignores = [(path_matcher(each.paths), each.rules or RULES) for each in settings.ignore]
    findings: dict[str, Finding] = {}
    for hit in hits:
        level = "warning" if hit.unsure and level_of[hit.rule] == "error" else level_of[hit.rule]
        if level == "off" or any(
            hit.file and hit.rule in rules and on(hit.file) for on, rules in ignores
        ):
            continue
        fingerprint = jsontext.digest([hit.rule, hit.file, hit.symbol, hit.key])[:16]
        findings.setdefault(
            fingerprint,
            Finding(
                rule=hit.rule,
                level=level,
                file=hit.file,
                line=hit.line,
                symbol=hit.symbol,
                message=hit.message,
                fingerprint=fingerprint,
                impact=uses.of(*hit.subject) if uses else Impact(),
            ),
        )
    return by_severity(findings.values())


def by_severity(findings: Iterable[Finding]) -> list[Finding]:
    """The most severe first, then by place."""
    return sorted(
        findings,
        key=lambda f: (LEVELS.index(f.level), f.file or "", f.line or 0, f.rule, f.message),
    )
