"""Words for the messages of findings."""

from collections.abc import Sequence

from pairofcleats.declarations import Type
from pairofcleats.model import Chunk

_MAX_SHOWN = 60
_INFIX = {"|": " | ", "&": " & "}


def noun(chunks: Sequence[Chunk], *, article: bool = False) -> str:
    chunks = [each for each in chunks if each.symbol and each.symbol.exposed] or chunks
    kind = (chunks[0].kind or "").removesuffix("Declaration").lower() if chunks else ""
    word = {"": "name", "typealias": "type"}.get(kind, kind)
    return f"{'an' if word[0] in 'aeiou' else 'a'} {word}" if article else word


def shown(value: Type | str) -> str:
    text = value if isinstance(value, str) else _written(value)
    return f"`{text if len(text) <= _MAX_SHOWN else text[: _MAX_SHOWN - 3] + '...'}`"


def differing_parts(old: Type, new: Type) -> tuple[Type, Type]:
    """Of two long types, the smallest parts that hold all that differs."""
    while old.name == new.name:
        gone, came = (
            tuple(t for t in a.arguments if t not in b.arguments)
            for a, b in ((old, new), (new, old))
        )
        if len(gone) != 1 or len(came) != 1:
            rest = (Type("..."),)
            return (
                (Type(old.name, gone + rest), Type(new.name, came + rest))
                if gone or came
                else (old, new)
            )
        old, new = gone[0], came[0]
    return old, new


def _written(type: Type) -> str:
    name, inner = type.name, [_written(each) for each in type.arguments]
    listed = ", ".join(inner)
    if name in _INFIX and len(inner) > 1:
        return _INFIX[name].join(inner)
    if name == "->" and inner:
        return f"({', '.join(inner[:-1])}) -> {inner[-1]}"
    if name[0] == ":":
        return f"{name[1:]}: {listed}"
    forms = {"[]": f"{listed}[]", "?": f"{listed}?", "()": f"({listed})", "{}": f"{{{listed}}}"}
    if name in forms or not inner:
        return forms.get(name, name)
    return f"{name}<{listed}>" if name[0].isalpha() else f"{name}{' ' * name[-1].isalpha()}{listed}"
