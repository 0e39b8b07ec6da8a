"""Who calls and imports each changed symbol."""

from pairofcleats.api.comparison import Comparison
from pairofcleats.compare.v2.changes import COSMETIC
from pairofcleats.errors import InvalidRequest
from pairofcleats.events import ChunkEvent
from pairofcleats.findings import Impacts
from pairofcleats.graph.codebase import Codebase
from pairofcleats.graph.dialect import Place
from pairofcleats.graph.names import Names
from pairofcleats.graph.uses import Uses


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
    if not events:
        return {}
    newer = Codebase(comparison.after.reader("code"))
    uses = Uses(Names(Codebase(comparison.before.reader("code"), newer)), Names(newer))
    return {
        event: uses.of(
            *(
                Place(path, state.name or "")
                for path, state in (
                    (event.before_file or event.file, event.before),
                    (event.file, event.after),
                )
                if state
            )
        )
        for event in events
    }
