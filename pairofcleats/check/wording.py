"""Words for the messages of findings."""

from collections.abc import Callable, Sequence
from os.path import commonprefix

from pairofcleats.declarations import Type
from pairofcleats.model import Chunk

_MAX_SHOWN = 60
_LEAD = 20
# The operators whose operands have no order.
_SETS = ("|", "&", "{}")


def noun(chunks: Sequence[Chunk], *, article: bool = False) -> str:
    chunks = [each for each in chunks if each.symbol and each.symbol.exposed] or chunks
    kind = (chunks[0].kind or "").removesuffix("Declaration").lower() if chunks else ""
    word = {"": "name", "typealias": "type"}.get(kind, kind)
    return f"{'an' if word[0] in 'aeiou' else 'a'} {word}" if article else word


def shown(text: str) -> str:
    return f"`{text if len(text) <= _MAX_SHOWN else text[: _MAX_SHOWN - 3] + '...'}`"


def are_clear(old: str, new: str) -> bool:
    """Whether both can be shown whole, and then differ."""
    return old != new and max(len(old), len(new)) <= _MAX_SHOWN


def from_to(old: str, new: str) -> str:
    """Long texts are shown from just before their first difference."""
    start = len(commonprefix([old, new])) - _LEAD
    if start > 0 and max(len(old), len(new)) > _MAX_SHOWN:
        old, new = f"...{old[start:]}", f"...{new[start:]}"
    return f"from {shown(old)} to {shown(new)}"


def differing_parts(old: Type, new: Type, write: Callable[[Type], str]) -> tuple[str, str]:
    """Of two long types, parts that hold all that differs, and are short enough if any are."""
    while old.name == new.name and not are_clear(write(old), write(new)):
        if old.name in _SETS:
            gone, came = (
                tuple(t for t in a.arguments if t not in b.arguments)
                for a, b in ((old, new), (new, old))
            )
        elif len(old.arguments) == len(new.arguments):
            pairs = [(a, b) for a, b in zip(old.arguments, new.arguments, strict=True) if a != b]
            gone, came = tuple(a for a, _ in pairs), tuple(b for _, b in pairs)
        else:
            break
        if len(gone) == len(came) == 1:
            old, new = gone[0], came[0]
            continue
        if old.name in _SETS and (gone or came) and len(gone) < len(old.arguments):
            # One that both have gives each side something to show.
            kept = [each for each in old.arguments if each not in gone][: not (gone and came)]
            gone, came = (*kept, *gone), (*kept, *came)
            old, new = (Type(old.name, (*each, Type("..."))) for each in (gone, came))
        break
    return write(old), write(new)
