"""A symbol that became final, abstract, static, async or the like, or that stopped being so."""

from collections.abc import Iterator

from pairofcleats.check.shapes.change import TYPES, Change
from pairofcleats.languages.codebase import VALUES
from pairofcleats.languages.contracts import Break, Side, has

_AWAITED = ("Awaitable", "Coroutine", "Future", "AsyncIter", "AsyncGenerator")
_WORDS = {
    "readonly": "read-only",
    "throws": "able to throw",
    "growing": "non-exhaustive",
    "open": "open to overrides",
}


def modifier_breaks(change: Change) -> Iterator[Break]:
    contracts = change.contracts
    gains = [t for t in contracts.harmful_gains.split() if change.gained(t) and _harms(change, t)]
    losses = [
        t for t in contracts.harmful_losses.split() if change.lost(t) and _is_missed(change, t)
    ]
    for verb, traits in ("now", gains), ("no longer", losses):
        for trait in traits:
            problem = f"is {verb} {_WORDS.get(trait, trait)}"
            yield Break("modifier-changed", trait, problem, _is_doubtful(change, trait))


def _harms(change: Change, gain: str) -> bool:
    chunk = change.was.chunk
    if gain == "async":
        return not change.gave_promise
    if chunk.kind in TYPES:
        return True
    if gain == "final":  # On a value, that is judged as `readonly`.
        return _can_be_overridden(change) and chunk.kind not in VALUES and not has(chunk, "static")
    return gain != "abstract"  # That is judged with the member's type.


def _is_missed(change: Change, loss: str) -> bool:
    was, now = change.was, change.now
    if loss == "open":
        is_open_anyway = has(now.chunk, "abstract") or "override" in now.chunk.modifiers
        return _can_be_overridden(change) and not is_open_anyway
    return not (loss == "static" and was.chunk.kind in TYPES and was.owner is None)


def _can_be_overridden(change: Change) -> bool:
    owner = change.was.owner
    return owner is None or change.contracts.can_be_implemented(owner)


def _is_doubtful(change: Change, trait: str) -> bool:
    was, contracts = change.was, change.contracts
    if trait == "async":
        # It may have returned a promise all along, or a decorator may hide the difference.
        is_untyped = contracts.is_structural and not was.declared.type
        gives_promise = any(
            word in str(change.now.declared.type) for word in _AWAITED
        ) and change.lost("async")
        return is_untyped or gives_promise or _decorators(was) != _decorators(change.now)
    members = was.members()
    hidden = {name for name, each in members.items() if not (each.symbol and each.symbol.exposed)}
    if trait == "growing":  # With a private field, nobody could build it anyway.
        return bool(hidden) or any(each.kind == "private" for each in was.declared.fields)
    return contracts.constructor_of(was.place) in hidden


def _decorators(side: Side) -> set[str]:
    return {each for each in side.chunk.modifiers if each.startswith("@")}
