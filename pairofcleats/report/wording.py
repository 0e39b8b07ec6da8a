"""Phrases that every form of report shares. They are plain text: each form escapes them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from pairofcleats.events import ChunkEvent, Event, FileEvent, Origin, RelationEvent
from pairofcleats.findings import LEVELS, Bump, CheckResult, Finding, Impact, Use
from pairofcleats.model import first_few
from pairofcleats.report.terminal import counted

# The fields of an impact, in the order in which they are shown.
USES = {
    "callers": "called by",
    "indirect": "called through a base type by",
    "possible": "possibly used by",
    "references": "named by",
    "importers": "imported by",
}
# By verb: the mark of a symbol, and that of a file.
MARKS = {"added": "+", "removed": "-", "modified": "~", "moved": ">"}
FILE_MARKS = {"added": "A", "removed": "D", "modified": "M", "renamed": "R"}

_MAX_USES = 5
_MAX_ORIGINS = 2
_GIT_MODES = {"100644": "file", "100755": "executable", "120000": "link", "160000": "submodule"}


def verb_of(event: Event) -> str:
    return event.kind.partition(".")[2]


def name_in(logical_key: str) -> str:
    _, kind, name, *_ = [*logical_key.split("|"), "", ""]
    return name or f"({kind or 'chunk'})"


def name_of(event: ChunkEvent) -> str:
    names = [
        side.name or f"({side.kind or 'chunk'})" for side in (event.before, event.after) if side
    ]
    return " -> ".join(dict.fromkeys(names)) or name_in(event.logical_key)


def line_of(event: ChunkEvent) -> int:
    state = event.after or event.before
    return (state.range.start_line or 0) if state else 0


def symbol_of(event: ChunkEvent) -> str:
    """Its newest name."""
    state = event.after or event.before
    return (state.name or f"({state.kind or 'chunk'})") if state else name_in(event.logical_key)


def lineage(event: ChunkEvent) -> list[str]:
    """Where an added function's code came from, or where a removed one's went."""
    return lineage_in(event.file, event.extracted_from, event.inlined_into, event.merged_into)


def lineage_in(
    file: str, sources: Sequence[Origin], hosts: Sequence[Origin], twin: Origin | None
) -> list[str]:
    ways = {
        "extracted from": sources,
        "inlined into": hosts,
        "merged into": [twin] if twin else [],
    }
    found = []
    for way, origins in ways.items():
        names = [each.name + f" in {each.file}" * (each.file != file) for each in origins]
        found += [f"{way} {first_few(names, _MAX_ORIGINS, ' and ')}"] * bool(names)
    return found


def signatures(event: ChunkEvent) -> tuple[str, str] | None:
    """The old and the new one, if they differ."""
    before, after = event.before, event.after
    if "signature" in event.changes and before and after and before.signature != after.signature:
        return before.signature or "", after.signature or ""
    return None


def mode_change(event: FileEvent) -> str:
    """Such as `file -> executable`, or nothing if the mode is the same."""
    modes = [side.git_mode for side in (event.before, event.after) if side and side.git_mode]
    return " -> ".join(_GIT_MODES.get(mode, mode) for mode in modes)


def version_ranges(event: RelationEvent) -> str:
    sides = [side for side in (event.before, event.after) if side]
    return " -> ".join(
        (s.version or "any") + f" ({s.scope})" * (s.scope != "runtime") for s in sides
    )


def quotations(message: str) -> list[str]:
    """A finding's message in pieces, of which every second one is code that it quotes."""
    return re.split(r"(?<!\S)`(.*?)`(?=[\s.,;:)]|$)", message)


def place(finding: Finding) -> str:
    return ":".join(str(part) for part in (finding.file, finding.line) if part)


def impact_lines(impact: Impact) -> Iterator[str]:
    for field, label in USES.items():
        if uses := getattr(impact, field):
            yield f"{label} {_uses(uses)}"


def _uses(uses: Sequence[Use]) -> str:
    shown = [
        (f"{use.symbol} in " if use.symbol else "")
        + f"{use.file}:{use.at or use.line}"
        + " (test)" * use.test
        for use in uses[:_MAX_USES]
    ]
    rest = uses[_MAX_USES:]
    tests = f" ({sum(use.test for use in rest):,} in tests)" * any(use.test for use in rest)
    return ", ".join(shown) + (f", and {len(rest):,} more{tests}" if rest else "")


def bump_line(bump: Bump) -> str:
    need = f"{bump.package} needs a {bump.needed} release"
    if bump.made == "none":
        return f"{need}, and {f'is still {bump.after}' if bump.after else 'has no version'}."
    return (
        f"{need}. {bump.before} to {bump.after} {'allows' if bump.ok else 'does not allow'} that."
    )


def verdict(result: CheckResult) -> str:
    levels = Counter(finding.level for finding in result.findings)
    parts = [
        f"{levels[level]:,} info" if level == "info" else counted(levels[level], level)
        for level in LEVELS
        if levels[level]
    ]
    accepted = f" The baseline accepts {result.accepted:,} more." if result.accepted else ""
    if count := len(result.stale):
        entries = (
            "1 entry of the baseline matches"
            if count == 1
            else f"{count:,} entries of the baseline match"
        )
        advice = "If it is the one that the baseline is for, run it with --update-baseline."
        accepted += f" {entries} nothing in this comparison. {advice}"
    return f"{'Passed' if result.ok else 'Failed'}: {', '.join(parts) or 'no findings'}.{accepted}"
