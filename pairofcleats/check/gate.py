"""Runs the rules, and applies the settings and the baseline to what they hit."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase

from pairofcleats import jsontext
from pairofcleats.check.breaks import api_hits
from pairofcleats.check.cycles import new_cycles
from pairofcleats.check.entry_points import offer_hits
from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.check.health import index_health
from pairofcleats.check.references import dangling_imports, dependency_changes, forbidden_imports
from pairofcleats.check.rules import RULES
from pairofcleats.config import CheckSettings, Ignore
from pairofcleats.errors import InvalidRequest
from pairofcleats.findings import LEVELS, Finding, Impact
from pairofcleats.globs import path_matcher
from pairofcleats.graph.uses import Uses
from pairofcleats.pathspec import Pathspec

_FINDERS: tuple[Callable[[Evidence], Iterator[Hit]], ...] = (
    index_health,
    api_hits,
    offer_hits,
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
    given = settings.rules
    return {n: given.get(n, given.get(rule.split_from, rule.level)) for n, rule in RULES.items()}


def find(evidence: Evidence, paths: Sequence[str], *, with_users: bool = True) -> list[Finding]:
    in_paths = Pathspec(paths)
    hits = [
        hit for finder in _FINDERS for hit in finder(evidence) if not hit.file or in_paths(hit.file)
    ]
    subjects = [place for hit in hits for place in hit.subject if with_users]
    uses = Uses(evidence.before, evidence.after, subjects) if subjects else None
    return judge(hits, evidence.settings, uses)


def judge(hits: Iterable[Hit], settings: CheckSettings, uses: Uses | None = None) -> list[Finding]:
    level_of = levels(settings)
    ignores = [_matcher(each, settings) for each in settings.ignore]
    findings: dict[str, Finding] = {}
    for hit in hits:
        level = "warning" if hit.unsure and level_of[hit.rule] == "error" else level_of[hit.rule]
        if level == "off" or any(is_ignored(hit) for is_ignored in ignores):
            continue
        fingerprint = _fingerprint(hit.rule, hit.file, hit.symbol, hit.key)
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
                deprecated=hit.deprecated,
                head_line=hit.head_line,
            ),
        )
    return by_severity(findings.values())


def _matcher(ignore: Ignore, settings: CheckSettings) -> Callable[[Hit], bool]:
    on_path = path_matcher(ignore.paths)
    split = {
        n
        for n, rule in RULES.items()
        if rule.split_from in ignore.rules and n not in settings.rules
    }
    rules = split.union(ignore.rules) or RULES.keys()
    # A type stands for its members, too.
    symbols = [*ignore.symbols, *(f"{each}.*" for each in ignore.symbols)]

    def matches(hit: Hit) -> bool:
        is_named = not symbols or any(fnmatchcase(hit.symbol or "", each) for each in symbols)
        return hit.rule in rules and is_named and (not ignore.paths or on_path(hit.file or ""))

    return matches


def _fingerprint(rule: str, file: str | None, symbol: str | None, key: str) -> str:
    return jsontext.digest([rule, file, symbol, key])[:16]


def known_as(finding: Finding) -> set[str]:
    """The fingerprints by which a baseline may list it."""
    earlier, symbol = RULES[finding.rule].split_from, finding.symbol or ""
    symbols = {symbol, symbol.rpartition(".")[0]} if finding.rule == "type-changed" else {symbol}
    return {
        finding.fingerprint,
        *(_fingerprint(earlier, finding.file, s, "") for s in symbols if earlier),
    }


def by_severity(findings: Iterable[Finding]) -> list[Finding]:
    """The most severe first, then by place."""
    return sorted(
        findings,
        key=lambda f: (LEVELS.index(f.level), f.file or "", f.line or 0, f.rule, f.message),
    )
