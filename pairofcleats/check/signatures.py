"""Compares two versions of one public symbol, overloads and all."""

from collections.abc import Callable, Iterator, Sequence

from pairofcleats.check.declarations import Comparer
from pairofcleats.check.wording import shown
from pairofcleats.languages.codebase import Place
from pairofcleats.languages.contracts import Break, Contracts, Side
from pairofcleats.model import Chunk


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
        options = [(Comparer(was, now, contracts, went).breaks(), now) for now in alike]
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
        elif was.chunk.kind == now.chunk.kind:
            problem = f"lost its overload {shown(was.chunk.signature or '')}"
            yield Break(
                "symbol-removed",
                was.chunk.signature or "",
                problem,
                all(b.unsure or b.rule == "signature-changed" for b in found),
            )


def lost_access(before: Sequence[Chunk], after: Sequence[Chunk]) -> bool:
    """From `public` to `protected`, which still counts as API."""

    def is_open(chunks: Sequence[Chunk]) -> bool:
        return any("protected" not in chunk.modifiers for chunk in chunks)

    return is_open(before) and not is_open(after)


def _forms(sides: Sequence[Side], contracts: Contracts) -> list[Side]:
    forms = [each for each in sides if contracts.is_called(each.chunk)]
    exposed = [each for each in forms if each.chunk.symbol and each.chunk.symbol.exposed]
    return exposed or forms or list(sides)
