"""Compares two versions of one public symbol, overloads and all."""

from collections.abc import Iterator, Sequence

from pairofcleats.check.parameters import Break, breaks
from pairofcleats.model import MAX_SIGNATURE, Chunk, Parameter


def signature_breaks(
    before: Sequence[Chunk], after: Sequence[Chunk], *, named_arguments: bool
) -> Iterator[Break]:
    old, new = _callable_forms(before), _callable_forms(after)
    if [_as_written(chunk) for chunk in old] == [_as_written(chunk) for chunk in new]:
        return
    unchanged = {_shape(chunk) for chunk in old} & {_shape(chunk) for chunk in new}
    candidates = [chunk for chunk in new if _shape(chunk) not in unchanged]
    for was in old:
        if _shape(was) in unchanged:
            continue
        options = [(_compare(was, now, named_arguments), now) for now in candidates or new]
        found, now = min(
            options, key=lambda option: (len(option[0]), _types(option[1]) != _types(was))
        )
        if not candidates and len(old) > len(new):
            if found or _types(now) != _types(was):
                yield Break(
                    "symbol-removed", was.signature or "", f"lost its overload {was.signature}"
                )
        elif found:
            yield from found
        elif not _is_alias(was, now):
            yield Break(
                "signature-changed", "", f"changed from `{was.signature}` to `{now.signature}`"
            )


def lost_access(before: Sequence[Chunk], after: Sequence[Chunk]) -> bool:
    """From `public` to `protected`, which still counts as API."""

    def is_open(chunks: Sequence[Chunk]) -> bool:
        return any("protected" not in chunk.modifiers for chunk in chunks)

    return is_open(before) and not is_open(after)


def _callable_forms(chunks: Sequence[Chunk]) -> list[Chunk]:
    """Without Python's overload stubs and setters, which callers do not call."""
    hidden = ("overload", ".setter", ".deleter")
    forms = [c for c in chunks if not any(m.endswith(hidden) for m in c.modifiers)]
    exposed = [chunk for chunk in forms if chunk.symbol and chunk.symbol.exposed]
    return exposed or forms or list(chunks)


def _as_written(chunk: Chunk) -> object:
    """Equal texts are equal signatures, whichever extractors took their fingerprints."""
    is_whole = chunk.signature and len(chunk.signature) < MAX_SIGNATURE
    return (chunk.signature, chunk.modifiers) if is_whole else chunk


def _shape(chunk: Chunk) -> tuple[str, bool, bool]:
    is_async, is_static = "async" in chunk.modifiers, "static" in chunk.modifiers
    return chunk.symbol.fingerprints.signature if chunk.symbol else "", is_async, is_static


def _parameters(chunk: Chunk) -> Sequence[Parameter] | None:
    is_property = any(m.endswith("property") for m in chunk.modifiers)
    return chunk.symbol.parameters if chunk.symbol and not is_property else None


def _types(chunk: Chunk) -> list[str]:
    return [each.type for each in _parameters(chunk) or ()]


def _compare(was: Chunk, now: Chunk, named_arguments: bool) -> list[Break]:
    old, new = _parameters(was), _parameters(now)
    return [] if old is None or new is None else breaks(old, new, named_arguments=named_arguments)


def _is_alias(was: Chunk, now: Chunk) -> bool:
    """`old_name = new_name`, or a constant that became a property: we cannot see a difference."""
    values = ("ConstantDeclaration", "FieldDeclaration")
    return (
        was.kind != now.kind
        and (now.kind in values or _parameters(now) is None)
        and (was.kind in values or now.kind in values)
    )
