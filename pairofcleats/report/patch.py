"""A symbol's source diff, in unified form."""

from collections.abc import Mapping, Sequence

from pairofcleats.events import ChunkEvent

Patches = Mapping[ChunkEvent, Sequence[str]]

_CONTEXT_LINES = 3


def unified(old: Sequence[tuple[int, str]], new: Sequence[tuple[int, str]]) -> list[str]:
    """Hunks of two lists of numbered lines. Their headers give line numbers in the files."""
    from difflib import SequenceMatcher

    matcher = SequenceMatcher(None, [text for _, text in old], [text for _, text in new])
    lines = []
    for hunk in matcher.get_grouped_opcodes(_CONTEXT_LINES):
        was, now = old[hunk[0][1] : hunk[-1][2]], new[hunk[0][3] : hunk[-1][4]]
        lines.append(
            f"@@ -{was[0][0] if was else 0},{len(was)} +{now[0][0] if now else 0},{len(now)} @@"
        )
        for tag, old_from, old_to, new_from, new_to in hunk:
            mark = " " if tag == "equal" else "-"
            lines += [mark + text for _, text in old[old_from:old_to]]
            lines += [f"+{text}" for _, text in new[new_from:new_to] if tag != "equal"]
    return lines
