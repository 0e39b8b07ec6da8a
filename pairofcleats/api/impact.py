"""Who calls and imports each changed symbol."""

from pairofcleats.api.comparison import Comparison
from pairofcleats.compare.v2.changes import COSMETIC
from pairofcleats.errors import InvalidRequest
from pairofcleats.events import ChunkEvent
from pairofcleats.findings import Impacts
from pairofcleats.graph.pair import graphs_of
from pairofcleats.graph.uses import Uses
from pairofcleats.languages.codebase import Place


def symbol_impacts(comparison: Comparison) -> Impacts:
    """For symbols that were removed, moved away, or edited in more than comments and layout."""
    if not (comparison.before.is_own and comparison.after.is_own):
        raise InvalidRequest("--impact needs code that this tool indexed. Use it on git revisions.")
    events = [
        event
        for event in comparison.diff.events(kinds="chunk")
        if isinstance(event, ChunkEvent) and event.mode == "code" and event.before
        if not event.after
        or event.before_file
        or event.before.name != event.after.name
        or set(event.changes).difference(COSMETIC)
    ]
    subjects = {event: _places(event) for event in events}
    if not subjects:
        return {}
    everything = [place for places in subjects.values() for place in places]
    uses = Uses(*graphs_of(comparison.before, comparison.after), everything)
    return {event: uses.of(*places) for event, places in subjects.items()}


def _places(event: ChunkEvent) -> list[Place]:
    sides = (event.before_file or event.file, event.before), (event.file, event.after)
    return [Place(path, state.name or "") for path, state in sides if state]
