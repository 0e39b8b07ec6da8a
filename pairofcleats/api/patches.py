"""The source diff of each changed symbol."""

from pairofcleats.api.comparison import Comparison
from pairofcleats.events import ChunkEvent, ChunkState
from pairofcleats.extract.excerpts import Line, own_lines
from pairofcleats.report.patch import CONTEXT_LINES, Patches, unified
from pairofcleats.versions.version import Version


def symbol_patches(comparison: Comparison, context: int = CONTEXT_LINES) -> Patches:
    """Empty if a side is a stored index, which holds no source."""
    if not (comparison.before.texts and comparison.after.texts):
        return {}
    events = [
        event
        for event in comparison.diff.events(kinds="chunk.added,chunk.removed,chunk.modified")
        if isinstance(event, ChunkEvent)
    ]
    old = _excerpts(
        comparison.before, [(e.mode, e.before_file or e.file, e.before) for e in events]
    )
    new = _excerpts(comparison.after, [(e.mode, e.file, e.after) for e in events])
    return {e: unified(was, now, context) for e, was, now in zip(events, old, new, strict=True)}


def _excerpts(
    version: Version, wanted: list[tuple[str, str, ChunkState | None]]
) -> list[list[Line]]:
    assert version.texts is not None
    found: dict[tuple[str, str | None], list[Line]] = {}
    ids = {(path, state.chunk_id) for _, path, state in wanted if state}
    for mode in dict.fromkeys(mode for mode, _, _ in wanted):
        paths = sorted({path for of, path, state in wanted if state and of == mode})
        for path, outline, text in version.texts(mode, paths):
            for chunk, lines in own_lines(outline, text):
                if (path, chunk.chunk_id) in ids:
                    found[path, chunk.chunk_id] = lines
    return [found.get((path, state.chunk_id), []) if state else [] for _, path, state in wanted]
