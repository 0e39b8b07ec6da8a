"""Compares two versions of one public symbol, overloads and all."""

from collections.abc import Iterator, Sequence

from pairofcleats.check.parameters import Break, breaks
from pairofcleats.languages.codebase import VALUES
from pairofcleats.languages.contracts import Contracts
from pairofcleats.model import MAX_SIGNATURE, Chunk


def signature_breaks(
    before: Sequence[Chunk], after: Sequence[Chunk], contracts: Contracts
) -> Iterator[Break]:
    def types(chunk: Chunk) -> list[str]:
        return [each.type for each in contracts.parameters(chunk) or ()]

    old, new = _callable_forms(before, contracts), _callable_forms(after, contracts)
    if [_as_written(chunk) for chunk in old] == [_as_written(chunk) for chunk in new]:
        return
    unchanged = {_shape(chunk) for chunk in old} & {_shape(chunk) for chunk in new}
    candidates = [chunk for chunk in new if _shape(chunk) not in unchanged]
    for was in old:
        if _shape(was) in unchanged:
            continue
        options = [(_compare(was, now, contracts), now) for now in candidates or new]
        found, now = min(
            options, key=lambda option: (len(option[0]), types(option[1]) != types(was))
        )
        if not candidates and len(old) > len(new):
            if found or types(now) != types(was):
                yield Break(
                    "symbol-removed", was.signature or "", f"lost its overload {was.signature}"
                )
        elif found:
            yield from found
        elif not (_is_alias(was, now, contracts) or contracts.looks_the_same(before, after)):
            yield Break(
                "signature-changed", "", f"changed from `{was.signature}` to `{now.signature}`"
            )


def lost_access(before: Sequence[Chunk], after: Sequence[Chunk]) -> bool:
    """From `public` to `protected`, which still counts as API."""

    def is_open(chunks: Sequence[Chunk]) -> bool:
        return any("protected" not in chunk.modifiers for chunk in chunks)

    return is_open(before) and not is_open(after)


def _callable_forms(chunks: Sequence[Chunk], contracts: Contracts) -> list[Chunk]:
    forms = list(filter(contracts.is_called, chunks))
    exposed = [chunk for chunk in forms if chunk.symbol and chunk.symbol.exposed]
    return exposed or forms or list(chunks)


def _as_written(chunk: Chunk) -> object:
    """Equal texts are equal signatures, whichever extractors took their fingerprints."""
    is_whole = chunk.signature and len(chunk.signature) < MAX_SIGNATURE
    return (chunk.signature, chunk.modifiers) if is_whole else chunk


def _shape(chunk: Chunk) -> tuple[str, bool, bool]:
    is_async, is_static = "async" in chunk.modifiers, "static" in chunk.modifiers
    return chunk.symbol.fingerprints.signature if chunk.symbol else "", is_async, is_static


def _compare(was: Chunk, now: Chunk, contracts: Contracts) -> list[Break]:
    old, new = contracts.parameters(was), contracts.parameters(now)
    return [] if old is None or new is None else breaks(old, new, contracts)


def _is_alias(was: Chunk, now: Chunk, contracts: Contracts) -> bool:
    """`old_name = new_name`, or a constant that became a property: we cannot see a difference."""
    return (
        was.kind != now.kind
        and (now.kind in VALUES or contracts.parameters(now) is None)
        and (was.kind in VALUES or now.kind in VALUES)
    )
