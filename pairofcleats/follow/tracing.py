"""Carries a symbol from each commit to its parents."""

from collections.abc import Iterator
from typing import NamedTuple

from pairofcleats.follow.arrivals import arrival
from pairofcleats.follow.diffs import PartialDiff
from pairofcleats.follow.shortcuts import by_excerpts, by_text
from pairofcleats.follow.sighting import Sighting, Step
from pairofcleats.follow.sources import Sources
from pairofcleats.git.commits import Change, Commit, Walk
from pairofcleats.git.trees import Entry


class Found(NamedTuple):
    """A commit that changed the symbol. If it `is_cut_off`, the clone lacks its parents."""

    commit: Commit
    step: Step
    after: Sighting | None
    is_cut_off: bool = False


def trace(sources: Sources, walk: Walk, start: str, symbol: Sighting) -> Iterator[Found]:
    """From the commit `start`, which has the symbol, until every line of descent has ended."""
    waiting = {start: symbol}
    for commit in walk:
        if (new := waiting.pop(commit.id, None)) is None:
            continue
        steps = _steps(sources, walk, commit, new)
        if not steps:
            is_cut_off = sources.git.is_shallow and bool(sources.git.parents(commit.id))
            yield Found(commit, Step(None, "unknown" if is_cut_off else "added"), new, is_cut_off)
        elif all(step.kind for step in steps.values()):
            yield Found(commit, min(steps.values(), key=lambda step: step.before is None), new)
        for parent, step in steps.items():
            if step.before and (parent not in waiting or waiting[parent].is_lost):
                waiting[parent] = step.before
        if not waiting:
            return


def _steps(sources: Sources, walk: Walk, commit: Commit, new: Sighting) -> dict[str, Step]:
    """As in git, a merge that took the symbol whole from some parents leads only to those."""
    steps, differing = {}, {}
    for parent in commit.parents:
        change = walk.change(parent, new.entry.path)
        old = change.before if change else new.entry
        if old and old.id == new.entry.id:
            steps[parent] = Step(new)
        else:
            differing[parent] = old and old._replace(language=new.entry.language)
    texts = {parent: sources.text(old) for parent, old in differing.items()}
    # The parents that have its very text come first, since they may make the others needless.
    for parent in sorted(differing, key=lambda parent: new.source not in texts[parent]):
        is_settled = any(step.kind is None for step in steps.values())
        if is_settled and new.source not in texts[parent]:
            break
        step = _in_file(sources, new, differing[parent], texts[parent])
        steps[parent] = step or arrival(sources, new, parent, commit.id)
    steps = {parent: steps[parent] for parent in commit.parents if parent in steps}
    return {parent: step for parent, step in steps.items() if step.kind is None} or steps


def _in_file(sources: Sources, new: Sighting, old: Entry | None, text: bytes) -> Step | None:
    """None if the symbol was not there under its name."""
    if old is None:
        return None
    if not (new.is_lost or new.outline.unpacked_by):
        if step := by_text(new, old, text) or by_excerpts(sources, new, old, text):
            return step
        if text and new.own_name.isidentifier() and not new.mentions_in(text):
            return None
    step = PartialDiff(sources, [Change(old, new.entry)]).origin_of(new)
    is_in_place = step.before is not None and step.before.name == new.name
    return step if is_in_place or step.doubt else None
