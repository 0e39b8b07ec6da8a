"""The rules on what a manifest offers: its entry points and its features."""

import re
from collections.abc import Iterator, Mapping

from pairofcleats.check.evidence import Evidence, Hit
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import folder_of, under
from pairofcleats.languages.layout import is_shipped
from pairofcleats.model import Offer

# By convention, features of these names come with no promise.
_UNSTABLE = re.compile(r"_|(unstable|nightly|bench)($|[-_])")


def _changed_offers(evidence: Evidence) -> Iterator[tuple[str, Offer, Offer]]:
    old, new = evidence.packages
    for path in sorted(evidence.before.code.changed):
        is_manifest = catalog.is_manifest(catalog.language_of(path))
        was, now = (each.manifest(path) if is_manifest else None for each in (old, new))
        if not (was and now) or was.error or now.error or was.offer.withheld or now.offer.withheld:
            continue
        if was.offer != now.offer and is_shipped(under(folder_of(path), "package"), ()):
            yield path, was.offer, now.offer


def _entry_points(evidence: Evidence, path: str) -> list[Mapping[str, str] | None]:
    contracts = catalog.contracts_for(path)
    return [each.entry_points(path, contracts) for each in evidence.packages]


def moved_entry_points(evidence: Evidence) -> dict[str, str | None]:
    """For each file that is no longer an entry point, the one that has its place, if any has."""
    moved: dict[str, str | None] = {}
    for path, _, _ in _changed_offers(evidence):
        old, new = _entry_points(evidence, path)
        for name, file in old.items() if old and new is not None else ():
            assert new is not None
            if file not in new.values():
                moved[file] = new.get(name) or new.get(name.partition("#")[0])
    return moved


def offer_hits(evidence: Evidence) -> Iterator[Hit]:
    for path, was, now in _changed_offers(evidence) if evidence.has_names else ():
        old, new = _entry_points(evidence, path)
        kept = {*(name for name, _ in now.entries), *(new or ())}
        # Without a list of entry points, every file can be imported.
        is_open = {name for name, _ in now.entries} <= {"."} and new is None
        for name in dict.fromkeys(name for name, _ in was.entries):
            covered = (
                [n for n in old or () if n.startswith(name.partition("*")[0])]
                if "*" in name
                else [name]
            )
            is_matched = (
                any("*" in k and name.startswith(k.partition("*")[0]) for k in kept) and new is None
            )
            if name not in kept and not is_matched and not (covered and kept.issuperset(covered)):
                message = f'The entry point "{name}" was removed.'
                yield Hit(
                    "entry-point-removed",
                    path,
                    _line(evidence, path),
                    name,
                    message,
                    unsure=is_open,
                )
        had = {name for name, _ in was.entries}.union(old or ())
        barred = {(name, way) for name, way, _ in was.barred}
        for name, way, is_sure in now.barred:
            if name in had and (name, way) not in barred:
                doubt = "" if is_sure else ", except by newer runtimes"
                message = f'The entry point "{name}" can no longer be loaded with `{way}`{doubt}.'
                line = _line(evidence, path)
                yield Hit("entry-point-removed", path, line, name, message, way, not is_sure)
        yield from _lost_features(path, dict(was.features), dict(now.features))


def _line(evidence: Evidence, path: str) -> int:
    file = evidence.after.code.get(path)
    chunks = file.named.get("exports", ()) if file else ()
    return (chunks[0].range.start_line or 1) if chunks else 1


def _lost_features(
    path: str, old: Mapping[str, tuple[str, ...]], new: Mapping[str, tuple[str, ...]]
) -> Iterator[Hit]:
    for name in (each for each in old if not _UNSTABLE.match(each)):
        if name not in new and name != "default":
            yield Hit("entry-point-removed", path, 1, name, f"The feature {name} was removed.")
            continue
        for other in sorted((_enabled(old, name) - _enabled(new, name)) & new.keys()):
            if not _UNSTABLE.match(other):
                message = f"The feature {name} no longer turns on {other}."
                symbol = other if name == "default" else name
                yield Hit("entry-point-removed", path, 1, symbol, message, f"{name} {other}")


def _enabled(features: Mapping[str, tuple[str, ...]], name: str) -> set[str]:
    found, pending = {name}, [name]
    while pending:
        fresh = {each.partition("/")[0] for each in features.get(pending.pop(), ())} - found
        found |= fresh
        pending += fresh
    return found
