"""Sorts a diff's events into the sections of a review, and folds what matters least."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from msgspec import Struct

from pairofcleats.compare.hints import Hints
from pairofcleats.events import COSMETIC, ChunkEvent, Event, FileEvent, LimitEvent, RelationEvent
from pairofcleats.findings import Finding
from pairofcleats.languages import catalog, roles
from pairofcleats.model import MODULE
from pairofcleats.report.review import (
    BREAKING,
    DOUBTFUL,
    GONE,
    MACHINE,
    NEW,
    RESHAPED,
    ChangedFile,
    Row,
    Section,
)
from pairofcleats.report.wording import line_of, lineage, name_in, symbol_of, verb_of

_ORDER = (
    *(BREAKING, DOUBTFUL, GONE, RESHAPED, NEW),
    *(roles.SOURCE, roles.TEST, roles.DOCS, roles.CONFIG, roles.ASSET, MACHINE),
)
_BY_MACHINES = (roles.LOCK, roles.GENERATED, roles.VENDORED)
_OUTWARD = {"kind", "signature", "modifiers"}
# The body of one of these is a part of its declaration.
_TYPES = ("TypeAliasDeclaration", "StructDeclaration", "EnumDeclaration", "InterfaceDeclaration")
# Folding so few members would hide more than it saves.
_FEW = 3

# Whether a symbol was part of the API, and whether it is.
Publicity = Callable[[ChunkEvent], tuple[bool, bool]]


class Folding(Struct, frozen=True):
    """Which symbols share a line, and whether `calls` are listed."""

    members: bool = True
    cosmetic: bool = True
    machine: bool = True
    shifted: bool = False
    calls: bool = False


def arrange(
    events: Iterable[Event],
    hints: Hints,
    folding: Folding,
    publicity: Publicity | None = None,
    findings: Sequence[Finding] = (),
) -> list[Section]:
    """Without `publicity`, what a source file declares public is taken for API."""
    by_file: defaultdict[tuple[str, str | None], list[Event]] = defaultdict(list)
    for event in events:
        if folding.calls or not isinstance(event, RelationEvent) or _is_of_file(event):
            by_file[event.mode, event.file].append(event)
    files = [_file(*key, of_file, hints) for key, of_file in by_file.items()]
    sections = {key: Section(key) for key in _ORDER}
    for row in _claim(files, [each for each in findings if each.level != "info"]):
        is_error = any(each.level == "error" for each in row.findings)
        sections[BREAKING if is_error else DOUBTFUL].rows.append(row)
    for file in sorted(files, key=lambda file: roles.looks_private(file.path or "")):
        rows = _fold_members(file) if folding.members else file.rows
        file.rows, is_public = [], publicity or _declared(file, hints)
        for row in rows:
            key = _api_section(row, file, is_public)
            if publicity and key == GONE:
                # With no finding, its name still works: it is inherited, imported or passed on.
                key = RESHAPED * bool(row.event and row.event.after)
            (sections[key].rows if key else file.rows).append(row)
        _fold_rest(file, folding)
    for key in GONE, RESHAPED, NEW:
        sections[key].rows.sort(key=_api_order)
    listed = (each for each in files if each.event or each.rows or each.limits or each.edges)
    for file in sorted(listed, key=_file_order):
        sections[MACHINE if file.role in _BY_MACHINES else file.role].files.append(file)
    return [section for section in sections.values() if section.rows or section.files]


def _is_of_file(edge: RelationEvent) -> bool:
    return not edge.from_key and edge.type != "usage"


def _file(mode: str, path: str | None, events: list[Event], hints: Hints) -> ChangedFile:
    role = (hints.roles.get(path) or roles.plain_role(path)) if path else roles.SOURCE
    file = ChangedFile(path, mode, role if role in (*_ORDER, *_BY_MACHINES) else roles.SOURCE)
    edges: defaultdict[str, list[RelationEvent]] = defaultdict(list)
    chunks = []
    for event in events:
        if isinstance(event, ChunkEvent):
            chunks.append(event)
        elif isinstance(event, RelationEvent):
            # Usage edges belong to the whole file, whichever chunk lists them.
            edges["" if event.type == "usage" else event.from_key].append(event)
        elif isinstance(event, LimitEvent):
            file.limits.append(event)
        elif isinstance(event, FileEvent):
            file.event = event
    # A manifest's key for a dependency only repeats the line on that dependency.
    needs = tuple(f".{edge.to_key}" for edge in edges[""] if edge.type == "depends")
    chunks = [each for each in chunks if not _is_dependency(symbol_of(each), needs)]
    for event in sorted(chunks, key=line_of):
        own = edges.pop(event.logical_key, [])
        if name_in(event.logical_key) != MODULE or _module_is_news(event, chunks, file, hints):
            # That a new function calls something is no news.
            row = Row(event, edges=own if event.before and event.after else ())
            if event.after and event.after.chunk_id:
                row.modifiers = hints.modifiers.get(event.after.chunk_id, row.modifiers)
            file.rows.append(row)
    file.edges = [edge for group in edges.values() for edge in group]
    file.other_imports &= not any(edge.type == "import" for edge in file.edges)
    return file


def _is_dependency(name: str, endings: tuple[str, ...]) -> bool:
    return any("ependenc" in name.removesuffix(each) for each in endings if name.endswith(each))


def _module_is_news(
    event: ChunkEvent, chunks: list[ChunkEvent], file: ChangedFile, hints: Hints
) -> bool:
    """Not if it only repeats the file's own line, or the list of its imports."""
    if not (event.before and event.after):
        return False
    if _is_cosmetic(event):
        return True
    file.other_imports = event.file in hints.only_imports
    has_symbols = catalog.sort_of(catalog.language_of(event.file)) or len(chunks) > 1
    return bool(has_symbols) and not file.other_imports


def _claim(files: list[ChangedFile], findings: Sequence[Finding]) -> Iterable[Row]:
    """Takes the rows that findings are about out of their files. Other findings get new rows."""
    rows: defaultdict[tuple[str | None, str | None], list[Row]] = defaultdict(list)
    for row in (row for file in files for row in file.rows) if findings else ():
        if (event := row.event) and not _is_cosmetic(event):
            sides = (event.before_file or event.file, event.before), (event.file, event.after)
            for key in {(path, state.name) for path, state in sides if state}:
                rows[key].append(row)
    claimed: dict[Row, None] = {}
    for finding in findings:
        candidates = rows[finding.file, finding.symbol] or [Row()]
        row = min(candidates, key=lambda each: _distance(each, finding))
        row.findings.append(finding)
        claimed[row] = None
    for file in files:
        file.rows = [row for row in file.rows if row not in claimed]
    return claimed


def _distance(row: Row, finding: Finding) -> int:
    """Tells overloads apart."""
    states = (row.event.before, row.event.after) if row.event else ()
    lines = [each.range.start_line or 0 for each in states if each]
    return min((abs(line - (finding.line or 0)) for line in lines), default=0)


def _fold_members(file: ChangedFile) -> list[Row]:
    """What came or went with its file, or with its parent, shares that one's line."""
    whole = [row.event for row in file.rows if row.event and _is_plain(row.event)]
    if len(whole) <= _FEW:
        return file.rows
    if file.event and verb_of(file.event) in ("added", "removed"):
        others = [row for row in file.rows if row.event and not _is_plain(row.event)]
        return [Row(None, verb_of(file.event), whole), *others]
    parents = {(event.kind, symbol_of(event)): event for event in whole}
    members: defaultdict[ChunkEvent, list[ChunkEvent]] = defaultdict(list)
    for event in whole:
        above = ((event.kind, name) for name in _outer_names(symbol_of(event)))
        if parent := next((parents[key] for key in above if key in parents), None):
            members[parent].append(event)
    many = {parent: found for parent, found in members.items() if len(found) > _FEW}
    hidden = {event for found in many.values() for event in found}
    return [
        Row(row.event, "members", many[row.event]) if row.event in many else row
        for row in file.rows
        if row.event not in hidden
    ]


def _outer_names(name: str) -> Iterator[str]:
    return (name[:at] for at, char in enumerate(name) if char == ".")


def _fold_rest(file: ChangedFile, folding: Folding) -> None:
    def fold_of(row: Row) -> str:
        if folding.machine and file.role in _BY_MACHINES:
            return MACHINE
        if row.event and folding.cosmetic and _is_cosmetic(row.event):
            return "cosmetic"
        return "shifted" * bool(folding.shifted and row.event and row.event.kind == "chunk.moved")

    rows, file.rows = sorted(file.rows, key=fold_of), []
    for fold, group in groupby(rows, fold_of):
        if fold:
            events = [each for row in group for each in (row.event, *row.folded) if each]
            file.rows.append(Row(None, fold, events))
        else:
            file.rows += group
    if folding.machine and file.role in _BY_MACHINES:
        file.edges, file.other_imports = [], False
    elif folding.members and not folding.calls and file.event and not _is_pair(file.event):
        file.edges = [edge for edge in file.edges if edge.type != "import"]


def _declared(file: ChangedFile, hints: Hints) -> Publicity:
    is_open = file.role == roles.SOURCE and not roles.is_private(file.path or "")
    is_code = catalog.is_code(catalog.language_of(file.path or ""))
    return hints.publicity(file.path or "") if is_open and is_code else lambda event: (False, False)


def _api_section(row: Row, file: ChangedFile, publicity: Publicity) -> str:
    event = row.event
    if event is None:
        public = {each for each in row.folded if any(publicity(each))}
        row.folded = sorted(row.folded, key=lambda each: each not in public)
        is_api = public and file.role not in _BY_MACHINES
        return (NEW if row.fold == "added" else GONE) if is_api else ""
    was, now = publicity(event)
    if file.role in _BY_MACHINES or not was:
        return NEW * (now and file.role not in _BY_MACHINES)
    renamed = event.before and event.after and event.before.name != event.after.name
    stayed = event.before_file in (None, file.former_path)
    if not now or renamed or not stayed:
        return GONE
    is_type = event.after is not None and event.after.kind in _TYPES
    return RESHAPED * bool(
        _OUTWARD.intersection(event.changes) or (is_type and "body" in event.changes)
    )


def _api_order(row: Row) -> tuple[bool, bool, bool]:
    """Of those that are public, the ones that more users will meet go first."""
    event = row.event
    if event is None:
        return False, False, False
    only_modifiers = _OUTWARD.intersection(event.changes) == {"modifiers"}
    return bool(event.before_file and event.after), only_modifiers, "." in symbol_of(event)


def _file_order(file: ChangedFile) -> tuple[bool, bool, bool, bool, str, str]:
    """Code and manifests go before other files, and a file that only looks different goes last."""
    path, language = file.path or "", catalog.language_of(file.path or "")
    is_quiet = [row.fold for row in file.rows] == ["cosmetic"] and not (file.edges or file.limits)
    is_plain = not (catalog.is_code(language) or catalog.is_manifest(language))
    return bool(path), is_quiet, is_plain, path.startswith("."), path, file.mode


def _is_pair(event: ChunkEvent | FileEvent) -> bool:
    return bool(event.before and event.after)


def _is_plain(event: ChunkEvent) -> bool:
    """Whether it came or went, and no more is known of it."""
    return not (_is_pair(event) or lineage(event))


def _is_cosmetic(event: ChunkEvent) -> bool:
    in_place = not event.before_file and event.kind == "chunk.modified"
    return in_place and bool(event.changes) and set(event.changes).issubset(COSMETIC)
