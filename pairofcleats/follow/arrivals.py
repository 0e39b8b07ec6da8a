"""Where a symbol came from, if the parent's version of its file does not have it.

Of the commit's other files, only those are parsed whose changed lines have to do with it.
"""

import re
from collections import Counter
from functools import cached_property

from pairofcleats.follow.diffs import PartialDiff
from pairofcleats.follow.sighting import Sighting, Step
from pairofcleats.follow.sources import Sources
from pairofcleats.git.commits import Change, changes

_WORD = re.compile(rb"[\w$\x80-\xff]+")
# The share of a symbol's words that changed lines must have to be its source, or its caller's loss.
_ALIKE, _SOMEWHAT_ALIKE = 0.4, 0.1


class _Edit:
    """The words of the lines that a file lost and gained."""

    def __init__(self, sources: Sources, change: Change) -> None:
        self._sources = sources
        self.change = change

    @cached_property
    def lost(self) -> set[bytes]:
        return _words(b" ".join(_only_in(*map(self._sources.text, self.change))))

    @cached_property
    def gained(self) -> set[bytes]:
        return _words(b" ".join(_only_in(*map(self._sources.text, reversed(self.change)))))


def arrival(sources: Sources, new: Sighting, parent: str, commit: str) -> Step:
    found = code_changes(sources, parent, commit)
    own = next((each for each in found if each.after == new.entry), Change(None, new.entry))
    gone = [each.before for each in found if each.before and not each.after]
    twins = [entry for entry in gone if entry.id == new.entry.id]
    if own.before is None and len(twins) == 1:
        return Step(new.at(twins[0], new.text, is_lost=new.is_lost))
    name = _words(new.own_name.encode())
    words = _words(b" ".join(new.source.split(b"\n")[new.symbol.comment_lines :]))

    def is_related(changed: set[bytes]) -> bool:
        return name <= changed or len(words & changed) >= _ALIKE * len(words)

    def may_be_source(edit: _Edit) -> bool:
        # A file may have been renamed though the symbol was renamed and rewritten in it.
        if own.before is None and edit.change.after is None and _is_like(edit.lost, whole):
            return True
        has_lost_some = len(words & edit.lost) >= _SOMEWHAT_ALIKE * len(words)
        return is_related(edit.lost) or (has_lost_some and name <= edit.gained)

    whole = _words(new.text) if own.before is None and gone else set()
    others = [_Edit(sources, each) for each in found if each != own]
    chosen = [edit for edit in others if edit.change.before and may_be_source(edit)]
    # Without the symbol, so that lines which only moved into it count as lost.
    rest = new.text[: new.span[0]] + new.text[new.span[1] :]
    lines = _only_in(sources.text(own.before), rest)
    has_lost_head = any(re.match(rb"%s[\w@]" % new.margin, line) for line in lines)
    is_called = any(lines) and new.mentions_in(rest)
    may_be_own = has_lost_head or is_called or is_related(_words(b" ".join(lines)))
    if not (chosen or new.is_lost or may_be_own):
        return Step(None, "added")
    diff = PartialDiff(sources, [own, *(edit.change for edit in chosen)])
    step = diff.origin_of(new)
    if step.kind == "added" and not diff.has_removals:
        return step
    # Callers that switched may tell of a rename, and another file may be the source's true heir.
    more = [edit for edit in others if edit not in chosen and is_related(edit.gained)]
    if more:
        diff = PartialDiff(sources, [own, *(edit.change for edit in (*chosen, *more))])
    return diff.origin_of(new)


def code_changes(sources: Sources, parent: str, commit: str) -> list[Change]:
    found = changes(sources.git, parent, commit)
    entries = sources.code_among(side for change in found for side in change if side)
    code = {entry._replace(language=None): entry for entry in entries}
    marked = (Change(*(code.get(side) if side else None for side in each)) for each in found)
    return [each for each in marked if any(each)]


def _only_in(one: bytes, other: bytes) -> list[bytes]:
    lines, others = (Counter(text.split(b"\n")) for text in (one, other))
    return [line for line, count in lines.items() if count > others.get(line, 0)]


def _words(text: bytes) -> set[bytes]:
    return set(_WORD.findall(text))


def _is_like(one: set[bytes], other: set[bytes]) -> bool:
    return len(one & other) >= _ALIKE * max(len(one), len(other))
