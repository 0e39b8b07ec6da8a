"""How a version's API differs from an earlier one's, and which release that calls for."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pairofcleats.check.rules import RULES
from pairofcleats.findings import Finding
from pairofcleats.graph.packages import Packages
from pairofcleats.graph.surface import Entry, entries
from pairofcleats.languages.contracts import is_deprecated

BUMPS = ("none", "patch", "minor", "major")

_VERSION = re.compile(r"v?(\d{1,99})(?:\.(\d{1,99}))?(?:\.(\d{1,99}))?(?:\.\d+)*(.*)", re.DOTALL)
_FINAL = re.compile(r"(?i)(\+.*|[-.]?(post\d*|final|release|ga|jre|android))?")


class News(NamedTuple):
    """What the findings do not show. A new type's members are left out."""

    added: list[Entry]
    deprecated: list[Entry]


def api_news(before: Packages, after: Packages) -> News:
    old, new = (_by_name(each) for each in (before, after))

    def outermost(keys: list[tuple[str, str]]) -> list[Entry]:
        listed = set(keys)
        found = [new[k] for k in keys if (k[0], k[1].rpartition(".")[0]) not in listed]
        # What has several names is listed once, and what is inherited is listed where it is.
        unique = {
            e.found if e.chunks else (e.path, e.name): e for e in sorted(found, key=_is_at_home)
        }
        return sorted(unique.values(), key=lambda entry: (entry.path, entry.name))

    added = [key for key in new if key not in old or _takes_more(old[key], new[key])]
    kept = (key for key in new if key in old and not is_deprecated(old[key].chunks))
    marked = [key for key in kept if is_deprecated(new[key].chunks)]
    return News(outermost(added), outermost(marked))


def _by_name(packages: Packages) -> dict[tuple[str, str], Entry]:
    found = {}
    for entry in entries(packages, lambda path: True):
        modules = packages.names.modules(entry.path)
        assert modules is not None
        found[f"{packages.manifest_of(entry.path)} {modules.unit_key(entry.path)}", entry.name] = (
            entry
        )
    return found


def _is_at_home(entry: Entry) -> bool:
    return entry.found == (entry.path, entry.name)


def _takes_more(old: Entry, new: Entry) -> bool:
    """A new overload, or a new optional parameter."""
    was, now = (
        [
            c.symbol.parameters
            for c in e.chunks
            if c.symbol and c.symbol.exposed and c.symbol.parameters is not None
        ]
        for e in (old, new)
    )
    if len(was) == len(now) == 1:
        return len(now[0]) > len(was[0]) and sum(not p.optional for p in now[0]) <= sum(
            not p.optional for p in was[0]
        )
    return bool(was) and len(now) > len(was)


def breaking(findings: Iterable[Finding]) -> Iterator[Finding]:
    return (each for each in findings if RULES[each.rule].is_break and each.level == "error")


def is_prerelease(version: str) -> bool:
    match = _VERSION.fullmatch(version)
    return not (match and _FINAL.fullmatch(match[4]))


def bump_between(before: str | None, after: str | None, *, shifts_at_zero: bool) -> str:
    """What a step in the version allows. Below 1.0, a minor step allows breaks, and a patch
    allows additions. Where the ecosystem `shifts_at_zero`, any step from 0.0.x allows breaks.
    """
    matches = [_VERSION.fullmatch(each or "") for each in (before, after)]
    if not (before and matches[0] and matches[1]) or before == after:
        return "none"
    old, new = ([int(part or 0) for part in match.groups()[:3]] for match in matches if match)
    if new <= old:
        # A version that is not yet released promises nothing.
        return "major" if new == old and is_prerelease(before) else "none"
    place = next(at for at in range(3) if new[at] != old[at])
    zeros = 0 if old[0] else 2 if shifts_at_zero and not old[1] else 1
    return BUMPS[3 - max(0, place - zeros)]
