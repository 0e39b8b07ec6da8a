"""What a review's headings and rows say. It is plain text: each form of report escapes it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from pairofcleats.events import ChunkEvent, RelationEvent
from pairofcleats.languages import roles
from pairofcleats.model import SOURCE_MODES
from pairofcleats.report.review import (
    BREAKING,
    DOUBTFUL,
    GONE,
    MACHINE,
    NEW,
    RESHAPED,
    ChangedFile,
    Review,
    Row,
    Section,
)
from pairofcleats.report.shorten import around_difference, told_apart
from pairofcleats.report.terminal import counted
from pairofcleats.report.wording import (
    line_of,
    lineage,
    mode_change,
    name_in,
    signatures,
    symbol_of,
    verb_of,
)

_TITLES = {
    BREAKING: "Breaking changes and other errors",
    DOUBTFUL: "Changes that may break users",
    GONE: "Public symbols that were removed, renamed or moved",
    RESHAPED: "Public symbols whose declaration changed",
    NEW: "New public symbols",
    roles.SOURCE: "Source",
    roles.TEST: "Tests and benchmarks",
    roles.DOCS: "Docs and examples",
    roles.CONFIG: "Configuration and tools",
    roles.ASSET: "Translations and media",
    MACHINE: "Lock files, generated and vendored files",
}
_CHECKED_TITLES = {RESHAPED: "Other changes to the API", NEW: "New in the API"}
_NOUNS = {roles.TEST: "tests", roles.CONFIG: "configuration", roles.ASSET: "assets"}
_API_NOUNS = {
    BREAKING: "breaking",
    DOUBTFUL: "doubtful",
    GONE: "gone",
    RESHAPED: "changed",
    NEW: "new",
}
_FILE_NOTES = {roles.LOCK: "lock file", roles.GENERATED: "generated", roles.VENDORED: "vendored"}
_FOLDS = {
    "cosmetic": "changed only in comments or layout",
    "shifted": "moved within the file",
    MACHINE: "changed",
}
_VERBS = ("added", "removed", "modified", "renamed", "moved")
_EDGE_VERBS = {"call": "calls", "import": "imports", "usage": "uses"}
_FOLD_WIDTH = 70
_MAX_FOLDERS = 4
_MAX_MODIFIERS, _MODIFIER_WIDTH = 4, 36


def title(section: Section, review: Review) -> str:
    return (_CHECKED_TITLES if review.is_checked else {}).get(section.key) or _TITLES[section.key]


def size(section: Section) -> int:
    """How many files it lists, or else how many lines."""
    return len(section.files or section.rows)


def verdict(review: Review) -> str:
    """Nothing, unless the rules of `check` were run."""
    if not review.is_checked:
        return ""
    levels = Counter(each.level for row in review.rows for each in row.findings)
    errors, warnings = counted(levels["error"], "error"), counted(levels["warning"], "warning")
    if levels["error"]:
        return f"This breaks something: {errors}{f', and {warnings}' * bool(levels['warning'])}."
    if levels["warning"]:
        return f"Nothing is sure to break, but see {warnings}."
    return "No breaking change was found."


def counts(review: Review) -> Iterator[tuple[str, str]]:
    """Of what is listed. Where events were dropped or none are given, of the whole diff."""
    summary = review.summary
    is_listed = review.sections and not summary.truncated
    found = review.counts() if is_listed else Counter(summary.totals.by_kind)
    for noun, family in ("files", "file"), ("symbols", "chunk"):
        parts = [f"{n:,} {verb}" for verb in _VERBS if (n := found[f"{family}.{verb}"])]
        if family == "chunk" and found["folded"]:
            parts.append(f"{'and ' * bool(parts)}{found['folded']:,} folded")
        if parts:
            yield noun, ", ".join(parts)


def api_changes(review: Review) -> str:
    """The size of each section on the API."""
    sizes = ((size(each), _API_NOUNS[each.key]) for each in review.sections if each.rows)
    return ", ".join(f"{count:,} {noun}" for count, noun in sizes)


def whereabouts(review: Review) -> str:
    """Such as `40 source (src/jsx 12, src/utils 9), 31 tests`."""
    parts = []
    for section in (each for each in review.sections if each.files):
        noun = "lock, generated or vendored" if section.key == MACHINE else section.key
        busiest = _busiest(section.files) if section.key == roles.SOURCE else ""
        parts.append(f"{size(section):,} in {_NOUNS.get(noun, noun)}{busiest}")
    return ", ".join(parts).replace(" in lock", " lock")


def _busiest(files: Sequence[ChangedFile]) -> str:
    """The folders just below the one that holds nearly all of the files."""
    folders = [(file.path or "").split("/")[:-1] for file in files]
    top: list[str] = []
    while True:
        below = Counter(each[len(top)] for each in folders if len(each) > len(top))
        ranked = sorted(below.items(), key=lambda item: (-item[1], item[0]))
        if not ranked or ranked[0][1] < 0.8 * len(files):
            break
        top.append(ranked[0][0])
        folders = [each for each in folders if each[: len(top)] == top]
    named = [f"{name} {count:,}" for name, count in ranked[:_MAX_FOLDERS]]
    where = ": ".join(filter(None, ("/".join(top), ", ".join(named))))
    return f" ({where})" if where else ""


def short_names(rows: Iterable[Row]) -> dict[str, str]:
    events = (row.event for row in rows if row.event)
    return told_apart(s.name for e in events for s in (e.before, e.after) if s and s.name)


def label(event: ChunkEvent, short: Mapping[str, str]) -> str:
    """Its name, or for a rename both. What they share up to a dot is said once."""
    old, new = (state and state.name for state in (event.before, event.after))
    if not (old and new and old != new):
        return short.get(symbol_of(event), symbol_of(event))
    parent, _, own = new.rpartition(".")
    is_sibling = old.rpartition(".")[0] == parent and own.isidentifier()
    return f"{short[old]} -> {own if is_sibling else short[new]}"


def place(row: Row) -> tuple[str, int]:
    """Its file and line, or 0. What is gone has the place that it had."""
    if event := row.event or next(iter(row.folded), None):
        path = event.file if event.after else event.before_file or event.file
        line = line_of(event) if row.event else 0
    else:
        path, line = row.findings[0].file or "", row.findings[0].line or 0
    return path, line


def link(row: Row) -> str:
    """As terminals and editors open it."""
    path, line = place(row)
    return f"{path}:{line}" if line else path


def signature_lines(row: Row) -> list[str]:
    """The old one and the new one, if they differ and no finding says how."""
    if row.event and not row.findings and (both := signatures(row.event)):
        was, now = around_difference(*both)
        return [f"was {was}", f"now {now}"]
    return []


def details(row: Row, former_path: str | None = None) -> list[str]:
    """What changed in a row's symbol. `former_path` is the one that its whole file had."""
    event = row.event
    assert event is not None
    found = [each for each in event.changes if each != "relations" or len(event.changes) == 1]
    found = [_modifiers(*row.modifiers) if each == "modifiers" else each for each in found]
    before, after = event.before, event.after
    if after and event.before_file not in (None, former_path):
        found.append(f"from {event.before_file}")
    elif event.kind == "chunk.moved" and before and after and before.name == after.name:
        found.append(f"from line {before.range.start_line}")
    found += lineage(event)
    if row.folded:
        found.append(f"with {counted(len(row.folded), 'member')}")
    return found


def _modifiers(lost: Sequence[str], gained: Sequence[str]) -> str:
    """Such as `modifiers (+async -@cache)`. Only the word, if they merely changed places."""
    short = told_apart([*lost, *gained], _MODIFIER_WIDTH)
    words = [*(f"+{short[each]}" for each in gained), *(f"-{short[each]}" for each in lost)]
    if len(words) > _MAX_MODIFIERS + 1:
        words[_MAX_MODIFIERS:] = [f"and {len(words) - _MAX_MODIFIERS:,} more"]
    return f"modifiers ({' '.join(words)})" if words else "modifiers"


def fold_line(row: Row) -> str:
    """Such as `12 symbols added: Shelf, restock and 3 more`. Members are counted, but not named."""
    head = f"{counted(len(row.folded), 'symbol')} {_FOLDS.get(row.fold, row.fold)}"
    every = dict.fromkeys(map(symbol_of, row.folded))
    names = [name for name in every if name.rpartition(".")[0] not in every]
    shown: list[str] = []
    for name in names if row.fold != MACHINE else ():
        if sum(map(len, shown)) + len(name) > _FOLD_WIDTH:
            break
        shown.append(name)
    return head + f": {', '.join(shown)}{', ...' * (len(shown) < len(names))}" * bool(shown)


def file_notes(file: ChangedFile) -> list[str]:
    notes, event = [], file.event
    if event and event.before_file:
        notes.append(f"from {event.before_file}")
        notes += [f"{event.similarity:.0%} alike"] if (event.similarity or 1) < 1 else []
    notes += [mode_change(event) if event else "", _FILE_NOTES.get(file.role, "")]
    return [*filter(None, notes), *[file.mode] * (file.mode not in SOURCE_MODES)]


def dependencies(edges: Iterable[RelationEvent]) -> Iterator[tuple[str, RelationEvent]]:
    """Each once, with what happened to it."""
    for edge in {each.to_key: each for each in edges if each.type == "depends"}.values():
        yield "modified" if edge.before and edge.after else verb_of(edge), edge


def edge_lists(edges: Iterable[RelationEvent]) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """A label such as `calls`, and each target with its verb."""

    def label_of(edge: RelationEvent) -> str:
        return _EDGE_VERBS.get(edge.type, edge.type)

    others = sorted((each for each in edges if each.type != "depends"), key=label_of)
    for name, group in groupby(others, label_of):
        yield name, sorted({(verb_of(edge), edge.to_key) for edge in group})


def file_edge_lists(file: ChangedFile) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Those of a symbol that has no row start with its name."""
    by_owner: dict[str, list[RelationEvent]] = {"": []}
    for edge in file.edges:
        owner = name_in(edge.from_key) if edge.from_key and edge.type != "usage" else ""
        by_owner.setdefault(owner, []).append(edge)
    for owner, edges in by_owner.items():
        for name, targets in edge_lists(edges):
            yield f"{owner} {name}".lstrip(), targets
    if file.other_imports:
        yield "imports changed", []
