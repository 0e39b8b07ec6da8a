"""What a diff means for the graph: who uses each changed symbol, and what cannot be traced."""

from pairofcleats.api.comparison import Comparison
from pairofcleats.errors import InvalidRequest
from pairofcleats.events import COSMETIC, ChunkEvent, FileEvent, LimitEvent
from pairofcleats.findings import Impacts
from pairofcleats.graph.names import Names
from pairofcleats.graph.pair import graphs_of
from pairofcleats.graph.selection import Change
from pairofcleats.graph.tree import Root
from pairofcleats.graph.uses import Uses
from pairofcleats.languages import catalog
from pairofcleats.languages.codebase import FUNCTIONS, Place
from pairofcleats.languages.layout import is_test


def symbol_impacts(comparison: Comparison) -> Impacts:
    require_own(comparison)
    roots = {event: root_of(event) for event in affected(comparison)}
    if not roots:
        return {}
    everything = [place for root in roots.values() for place in root.places]
    uses = Uses(*graphs_of(comparison.before, comparison.after), everything)
    return {event: uses.of(*r.places, signature=r.signature) for event, r in roots.items()}


def require_own(comparison: Comparison) -> None:
    if not (comparison.before.is_own and comparison.after.is_own):
        raise InvalidRequest("--impact needs code that this tool indexed. Use it on git revisions.")


def affected(comparison: Comparison) -> list[ChunkEvent]:
    """For symbols that were removed, moved away, or edited in more than comments and layout."""
    return [
        event
        for event in comparison.diff.events(kinds="chunk")
        if isinstance(event, ChunkEvent) and event.before and _matters(event)
    ]


def _matters(event: ChunkEvent) -> bool:
    return event.mode == "code" and bool(
        not (event.before and event.after)
        or event.before_file
        or event.before.name != event.after.name
        or set(event.changes).difference(COSMETIC)
    )


def root_of(event: ChunkEvent) -> Root:
    sides = (event.before_file or event.file, event.before), (event.file, event.after)
    state = event.after or event.before
    assert state is not None
    places = [Place(path, each.name or "") for path, each in sides if each]
    return Root(places, state.signature, state.range.start_line or 1)


def change_of(comparison: Comparison, before: Names, after: Names) -> Change:
    change = Change([], set(), [])
    for event in comparison.diff.events():
        if isinstance(event, LimitEvent):
            change.reasons.append(f"Not all of {event.file or 'the change'} could be compared.")
        elif isinstance(event, FileEvent):
            for path in filter(None, (event.before_file, event.file)):
                _note_file(change, event, path, before, after)
        elif isinstance(event, ChunkEvent) and _matters(event) and _is_traced(after, event.file):
            places = root_of(event).places
            change.symbols.extend(places)
            if _shows_on_load(event, before, after):
                change.loaded.update(place.path for place in places)
    return change._replace(reasons=list(dict.fromkeys(change.reasons)))


def _is_traced(names: Names, path: str) -> bool:
    return catalog.is_code(catalog.language_of(path)) and names.modules(path) is not None


def _note_file(change: Change, event: FileEvent, path: str, before: Names, after: Names) -> None:
    if event.mode != "code" and not is_test(path, after.code.paths):
        # Prose matters only to code that reads it.
        name = path.rpartition("/")[2]
        change.loaded.update(after.code.holding([name]) - after.code.changed)
    elif not _is_traced(after, path):
        change.reasons.append(f"{path} changed, and what depends on it cannot be traced.")
    elif any(
        file.opaque and event.kind == "file.modified"
        for names in (before, after)
        for file in names.code.read([path])
    ):
        change.reasons.append(f"Not all of {path} could be compared.")
    elif event.kind != "file.modified":
        change.loaded.add(path)


def _shows_on_load(event: ChunkEvent, before: Names, after: Names) -> bool:
    """Only the body of a function waits to be called. Its decorators and defaults do not."""
    state, places = event.after or event.before, root_of(event).places
    if state is None or state.kind not in (*FUNCTIONS, "TestDeclaration"):
        return True
    if event.before and event.after:
        return bool(set(event.changes) - {"body", "relations", *COSMETIC})
    chunks = (*before.chunks(places[0]), *after.chunks(places[0]))
    return any(each.startswith("@") for chunk in chunks for each in chunk.modifiers)
