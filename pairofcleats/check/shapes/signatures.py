"""Compares two versions of one public symbol, overloads and all."""

from collections.abc import Callable, Iterator, Sequence

from pairofcleats.check.shapes.bases import base_breaks
from pairofcleats.check.shapes.change import Change
from pairofcleats.check.shapes.generics import generic_breaks
from pairofcleats.check.shapes.kinds import kind_breaks
from pairofcleats.check.shapes.modifiers import modifier_breaks
from pairofcleats.check.shapes.parameters import breaks
from pairofcleats.check.shapes.values import field_breaks, parameter_breaks, type_breaks
from pairofcleats.check.wording import shown
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Break, Contracts, Side
from pairofcleats.model import Chunk

_PARTS = (modifier_breaks, generic_breaks, type_breaks, field_breaks, base_breaks)


def signature_breaks(
    before: Sequence[Side],
    after: Sequence[Side],
    contracts: Contracts,
    went: Callable[[Place], Place | None],
) -> Iterator[Break]:
    """Each old form needs a new one that serves its users."""

    def types(side: Side) -> list[str]:
        return [each.type for each in contracts.parameters(side.chunk) or ()]

    old, new = _forms(before, contracts), _forms(after, contracts)
    had = {each.chunk.signature for each in old}
    fresh = [each for each in new if each.chunk.signature not in had]
    for was in old:
        same = [each for each in new if each.chunk.signature == was.chunk.signature]
        alike = [each for each in same or new if each.chunk.kind == was.chunk.kind] or same or new
        options = [(_breaks(Change(was, now, contracts, went)), now) for now in alike]
        found, now = min(
            options,
            key=lambda o: (
                sum(not b.unsure for b in o[0]) > 0,
                o[1] not in fresh,
                len(o[0]),
                types(o[1]) != types(was),
            ),
        )
        if same or fresh or len(old) == 1 or not found:
            yield from found
        elif was.chunk.kind == now.chunk.kind and contracts.enforces_types:
            # Elsewhere, two definitions of one name are alternatives, and not overloads.
            problem = f"lost its overload {shown(was.chunk.signature or '')}"
            yield Break(
                "symbol-removed",
                was.chunk.signature or "",
                problem,
                all(b.unsure or b.rule == "signature-changed" for b in found),
            )


def _breaks(change: Change) -> list[Break]:
    was, now, contracts = change.was, change.now, change.contracts
    old, new = contracts.parameters(was.chunk), contracts.parameters(now.chunk)
    found = breaks(old, new, contracts) if old is not None and new is not None else []
    if not all(each.chunk.symbol and each.chunk.symbol.declaration for each in (was, now)):
        # An earlier release stored it, and git no longer has the file.
        is_explained = found or was.chunk.signature == now.chunk.signature
        return found if is_explained else [Break("signature-changed", "", "has another signature")]
    own = list(contracts.own_breaks(was, now))
    if (kind := kind_breaks(change)) is not None:
        return found + own + ([] if any(each.rule == "kind-changed" for each in own) else kind)
    if old is not None and new is not None and not found:
        found += parameter_breaks(change, old, new)
    return [*found, *own, *(each for part in _PARTS for each in part(change))]


def lost_access(before: Sequence[Chunk], after: Sequence[Chunk]) -> bool:
    """From `public` to `protected`, which still counts as API."""

    def is_open(chunks: Sequence[Chunk]) -> bool:
        return any("protected" not in chunk.modifiers for chunk in chunks)

    return is_open(before) and not is_open(after)


def _forms(sides: Sequence[Side], contracts: Contracts) -> list[Side]:
    forms = [each for each in sides if contracts.is_called(each.chunk)]
    exposed = [each for each in forms if each.chunk.symbol and each.chunk.symbol.exposed]
    return exposed or forms or list(sides)
